import { once } from "node:events";
import { connect } from "node:net";
import { PIOSCOPE, type Shell } from "./command.ts";

/** Starts the command with `--serial CHANNEL=0`, and gives the port that it has taken. */
export async function startWithCable(
  shell: Shell,
  command: "run" | "serve",
  channel: string,
  ...args: string[]
) {
  const all = [PIOSCOPE, command, "--serial", `${channel}=0`, ...args];
  const ready = command === "serve" ? /is on.*http\S+|http.*is on \S+\n/s : /is on \S+\n/;
  if (command === "serve") all.push("--port", "0", "--no-open");
  const started = await shell.start(process.execPath, all, ready);
  const { text } = started.seen;
  return {
    ...started,
    port: Number(/is on 127\.0\.0\.1:(\d+)/.exec(text)?.[1]),
    url: /http\S+/.exec(text)?.[0] as string,
  };
}

export async function tcpClient(port: number) {
  const socket = connect(port, "127.0.0.1").unref();
  const heard: number[] = [];
  socket.on("data", (bytes) => heard.push(...bytes)).on("error", () => {});
  await once(socket, "connect");
  return { socket, heard };
}
