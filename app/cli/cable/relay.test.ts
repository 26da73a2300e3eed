import { once } from "node:events";
import { createServer } from "node:http";
import { connect, type Socket } from "node:net";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { EVERY_BYTE } from "../../testing/echo-guests.ts";
import { listenOnLoopback } from "../listen.ts";
import { wiring } from "./options.ts";
import { Relay } from "./relay.ts";
import { openPorts, SerialPort } from "./serial-port.ts";

const soon = (value: () => unknown) => expect.poll(value, { timeout: 20_000, interval: 5 });
afterEach(() => vi.restoreAllMocks());

async function client({ port }: SerialPort) {
  const socket = connect({ port, host: "127.0.0.1", allowHalfOpen: true }).on("error", () => {});
  const heard: number[] = [];
  socket.on("data", (bytes) => heard.push(...bytes));
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return Object.assign(socket as Socket, { heard });
}

describe("a serial port", () => {
  async function opened(taking = Promise.resolve()) {
    const got: Buffer[] = [];
    const port = new SerialPort(
      { channel: "sio1", port: 0 },
      { write: (bytes) => got.push(bytes) && taking },
    );
    await port.listen();
    onTestFinished(() => port.close());
    return {
      port,
      got: () => Buffer.concat(got),
      length: () => got.reduce((sum, { length }) => sum + length, 0),
    };
  }

  it("serves one client after another, and answers one that has finished sending", async () => {
    const { port, got } = await opened();
    port.send(Uint8Array.of(1));
    const first = await client(port);
    const second = await client(port);
    second.end("second");
    first.write(EVERY_BYTE);
    await soon(got).toEqual(Buffer.from(EVERY_BYTE));
    port.send(EVERY_BYTE);
    await soon(() => first.heard).toEqual([...EVERY_BYTE]);
    first.destroy();
    await soon(() => `${got().subarray(256)}`).toBe("second");
    await soon(() => port.hasClient).toBe(false);
    port.send(Uint8Array.of(2));
    await soon(() => second.heard).toEqual([2]);
  });

  it("stops reading while 16 MiB wait for the machine, and then goes on", async () => {
    let take = () => {};
    const { port, length } = await opened(new Promise((resolve) => (take = resolve)));
    const flood = await client(port);
    flood.write(Buffer.alloc(20 * 2 ** 20));
    await soon(length).toBeGreaterThanOrEqual(2 ** 24);
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(length()).toBeLessThan(17 * 2 ** 20);
    take();
    await soon(length).toBe(20 * 2 ** 20);
  });

  it("turns a browser's request away, but not other HTTP", async () => {
    const { port, got } = await opened();
    const browser = await client(port);
    browser.write("POST / HTTP/1.1\r\nOrigin: http://example.test\r\n\r\nerase\r");
    await once(browser, "end");
    (await client(port)).write("GET / HTTP/1.0\r\n\r\n");
    await soon(() => `${got()}`).toBe("GET / HTTP/1.0\r\n\r\n");
  });

  it("is refused by name if its port is in use", async () => {
    const { port } = await opened();
    const second = new SerialPort(port, { write: async () => {} });
    await expect(openPorts([second])).rejects.toThrow(`Port ${port.port} is in use. Give --serial another.`);
  });
});

describe("the relay", () => {
  async function served() {
    const relay = new Relay([wiring("duartA=0"), wiring("SIO1=0")].flat());
    const server = createServer().on("upgrade", (...request) => relay.upgrade(...request));
    await openPorts(relay.ports);
    const host = `127.0.0.1:${await listenOnLoopback(server, 0, "")}`;
    onTestFinished(() => {
      for (const each of [server, ...relay.ports]) each.close();
    });
    const open = (headers: object, path = "relay") => new WebSocket(`ws://${host}/${path}`, { headers });
    const page = async () => {
      const socket = Object.assign(open({ origin: `http://${host}` }), {
        heard: [] as number[][],
        state: null,
      });
      socket.on("message", (data: Buffer, isBinary) => {
        if (isBinary) socket.heard.push([...data]);
        else socket.state = JSON.parse(`${data}`);
      });
      onTestFinished(() => socket.terminate());
      await once(socket, "message");
      return socket;
    };
    return { sio1: relay.ports[1], host, open, page };
  }

  it("is only for the page that this server serves", async () => {
    const { host, open } = await served();
    const port = host.split(":")[1];
    const strangers = [
      {},
      { origin: "null" },
      { origin: "http://example.test" },
      { origin: "http://127.0.0.1:1" },
      { origin: `https://${host}` },
      { origin: `http://${host}.example.test` },
      { origin: `http://example.test:${port}`, host: `example.test:${port}` },
    ];
    const refusal = async (socket: WebSocket) => (await once(socket, "error"))[0].message;
    for (const headers of strangers) expect(await refusal(open(headers)), headers.origin).toContain("403");
    expect(await refusal(open({ origin: `http://${host}` }, "other"))).toContain("404");
    const byName = open({ origin: `http://localhost:${port}`, host: `localhost:${port}` });
    await once(byName, "open");
    byName.terminate();
  });

  it("joins a port to the page that was looked at last, and to no other", async () => {
    const { sio1, page } = await served();
    const [first, second, uploader] = [await page(), await page(), await client(sio1)];
    for (const nonsense of ["null", "{", '{"kind":"taken","line":"length"}', Buffer.of(), Buffer.of(9, 9)])
      first.send(nonsense);
    second.send('{"kind":"claim"}');
    await soon(() => second.state).toMatchObject({
      isYours: true,
      lines: [{ hasClient: false }, { hasClient: true }],
    });
    await soon(() => first.state.isYours).toBe(false);
    uploader.write(EVERY_BYTE);
    first.send(Buffer.of(1, 7));
    second.send(Buffer.of(1, ...EVERY_BYTE));
    await soon(() => [second.heard, uploader.heard]).toEqual([[[1, ...EVERY_BYTE]], [...EVERY_BYTE]]);
    second.close();
    await soon(() => first.state.isYours).toBe(true);
    uploader.write("a");
    await soon(() => first.heard).toEqual([[1, 0x61]]);
  });

  it("keeps bytes for a page that is not open yet, but not those of a client that has left", async () => {
    const told = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    const { sio1, page } = await served();
    (await client(sio1)).end("old");
    await soon(() => told.mock.calls.length === 1 && !sio1.hasClient).toBe(true);
    (await client(sio1)).write("n");
    await soon(() => told.mock.calls.length).toBe(2);
    expect(told.mock.calls[1][0]).toContain("No page is open");
    const opened = await page();
    await soon(() => opened.heard).toEqual([[1, 0x6e]]);
  });
});

it.each([
  ["sio1", "CHANNEL=PORT"],
  ["sio=1", "The channels are"],
  ["sio1=65536", "from 0 to 65535"],
  ["duarta=7", "duartA has a port already"],
  ["sio1=0x10", "Another channel has that port"],
])("--serial %s is refused", (text, cause) => {
  expect(() => wiring(text, wiring("duartA=16"))).toThrow(cause);
});
