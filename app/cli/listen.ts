import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { Refusal } from "./refusal.ts";

export const LOOPBACK = "127.0.0.1";

/** Gives the port, which for 0 is any free one. Throws a `Refusal` that ends with `remedy`. */
export async function listenOnLoopback(server: Server, port: number, remedy: string): Promise<number> {
  await once(server.listen(port, LOOPBACK), "listening").catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new Refusal(
      `Port ${port} ${code === "EADDRINUSE" ? "is in use" : `cannot be opened (${message})`}. ${remedy}`,
    );
  });
  return (server.address() as AddressInfo).port;
}
