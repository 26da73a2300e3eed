// Beats a second that a user's device takes, by CPU time, with history and the trace on as they always are.
import { readFileSync } from "node:fs";
import { assemble, createMachine, type DeviceOption } from "../../app/index.ts";
import { quantile, row } from "./support/figures.ts";

const TARGET = 200_000;
const BEATS = 400_000;
const ROUNDS = 5;

const COUNTER = `export default { name: "Counter", address: 0x1f802050, size: 4, state: { count: 0 },
  read: (port) => port.state.count++, peek: (port) => port.state.count, write(port, offset, value) { port.state.count = value; } };`;
const BUSY = COUNTER.replace(
  "port.state.count = value;",
  'port.irq(++port.state.count & 1); port.after(1000, "x");',
).replace("peek", "event() {}, peek");
const LARGE = `const kept = new Uint8Array(8 * 2 ** 20).fill(1); ${COUNTER}`;
const script = (source: string): DeviceOption => ({ name: "device.js", source });
const uart = { name: "uart.ts", source: readFileSync("app/firmware/examples/uart-16550.ts", "utf8") };

const READ = "lbu $t1, 0($a0)";
const CASES: [title: string, device: DeviceOption, access: string][] = [
  ["Script: a counter, read", script(COUNTER), READ],
  ["Script: a write that sets IRQ and an event", script(BUSY), "sb $t0, 0($a0)"],
  ["Script: the 16550's IIR, read", uart, "lbu $t1, 10($a0)"],
  ["Script: the counter, holding 8 MiB", script(LARGE), READ],
  ["Object: the counter", new Function(COUNTER.replace("export default", "return"))(), READ],
];

async function cpuSeconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

console.log(`The median of ${ROUNDS} rounds of ${BEATS} beats. The target is ${TARGET} a second.`);
for (const [title, device, access] of CASES) {
  const exe = await assemble(
    `.org 0x80010000; li $a0, 0xbf802050; round: li $t0, ${BEATS}; 1: ${access}; addiu $t0, -1; bnez $t0, 1b; done: b round`,
  );
  const psx = await createMachine({ exe, devices: [device] });
  psx.breakAt("done");
  const round = async () => {
    const { stop } = await psx.run();
    if (stop !== "breakpoint") throw new Error(`${title} stopped as ${stop}.`);
  };
  await round();
  const rates = [];
  for (let turn = 0; turn < ROUNDS; turn++) rates.push(BEATS / (await cpuSeconds(round)));
  const rate = quantile(rates, 0.5);
  const peeks = await cpuSeconds(() =>
    Array.from({ length: 200 }, () => psx.peek(0x1f802050 + (device === uart ? 13 : 0), 1)),
  );
  row(
    title,
    `${Math.round(rate / 1000)}k beats/s, ${(rate / TARGET).toFixed(1)}x the target; a peek takes ${Math.round((peeks / 200) * 1e6)} µs`,
  );
}
