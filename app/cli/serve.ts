import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer, type RequestListener, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import open from "open";
import sirv from "sirv";
import { RELAY_META } from "../formats/relay.ts";
import type { Wiring } from "./cable/options.ts";
import { Relay } from "./cable/relay.ts";
import { openPorts } from "./cable/serial-port.ts";
import { SERVER_HEADERS } from "./headers.ts";
import { LOOPBACK } from "./listen.ts";
import { Refusal } from "./refusal.ts";
import { isLoopbackHost, judgeRange } from "./requests.ts";
import { flush, print, tell } from "./streams.ts";

/** A browser keeps stored work by origin, so the port should be the same from one day to the next. */
const USUAL_PORT = 2681;
const ANY_PORT = 0;

function answer(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}

/** A page on a static host must not go asking for a relay, so this one is told that it has one. */
function pageWithRelay(folder: string): string {
  return readFileSync(join(folder, "index.html"), "utf8").replace(
    "</head>",
    `<meta name="${RELAY_META}"></head>`,
  );
}

/** The files are listed once, so no request can name anything outside the folder. */
export function appListener(folder: string, hasRelay = false): RequestListener {
  const page = hasRelay && pageWithRelay(folder);
  const files = sirv(folder, {
    etag: true,
    setHeaders: (response, path) => {
      const isHashed = path.startsWith("/assets/");
      response.setHeader("Cache-Control", isHashed ? "max-age=31536000, immutable" : "no-cache");
    },
  });
  return (request, response) => {
    for (const [name, value] of Object.entries(SERVER_HEADERS)) response.setHeader(name, value);
    const range = judgeRange(request.headers.range ?? "");
    if (range === "ignore") request.headers.range = undefined;
    if (!isLoopbackHost(request.headers.host)) {
      answer(response, 403, `pioscope answers only to a loopback name, such as ${LOOPBACK} or localhost`);
    } else if (request.method !== "GET" && request.method !== "HEAD") {
      answer(response.setHeader("Allow", "GET, HEAD"), 405, "Method not allowed");
    } else if (range === "refuse") {
      answer(response, 416, "The Range header runs backwards, or is malformed");
    } else if (page && /^\/(index(\.html)?)?(\?|$)/.test(request.url ?? "")) {
      response
        .writeHead(200, { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-cache" })
        .end(page);
    } else {
      // A build or an upgrade may have taken the file away since it was listed.
      response.on("pipe", (file) => file.on("error", () => response.destroy()));
      files(request, response, () => answer(response, 404, "Not found"));
    }
  };
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (port !== undefined) {
      const cause = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${message})`;
      throw new Refusal(`Port ${port} ${cause}. Choose another with --port.`);
    }
    tell(`Port ${USUAL_PORT} is in use. Work stored under it does not show on another port.`);
    await listen(server, ANY_PORT);
  }
}

export async function serve(options: { port?: number; open: boolean; serial?: Wiring[] }): Promise<void> {
  const folder = join(dirname(fileURLToPath(import.meta.url)), "../web");
  if (!existsSync(join(folder, "index.html")))
    throw new Refusal('The page is not built. Run "npm run build".');
  const relay = options.serial && new Relay(options.serial);
  const ports = relay?.ports ?? [];
  const server = createServer(appListener(folder, relay !== undefined));
  if (relay) server.on("upgrade", (...request) => relay.upgrade(...request));
  const giveUp = (error: unknown): never => {
    for (const each of [server, ...ports]) each.close();
    throw error;
  };
  await openPorts(ports);
  await listen(server, options.port).catch(giveUp);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  for (const port of ports) port.announce();
  await print(`pioscope is at ${url}\n`);
  await flush().catch(giveUp);
  if (!options.open) return;
  // Where there is no browser to start, the URL above is all that is needed.
  const browser = await open(url).catch(() => null);
  browser?.on("error", () => {});
}
