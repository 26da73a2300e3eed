// An interval timer on EXP2, which pulls /IRQ10 low each time that its
// period ends. timer.s uses it.
import type { Device, Port } from "pioscope";

const [PERIOD_LOW, PERIOD_HIGH, CONTROL, STATUS] = [0, 1, 2, 3];
const CYCLES_PER_COUNT = 256;

const state = { period: 0, isRunning: false, hasExpired: false };
type Timer = Port<typeof state>;

function startPeriod(port: Timer): void {
  port.after((port.state.period || 0x10000) * CYCLES_PER_COUNT, "expire");
}

function setExpired(port: Timer, hasExpired: boolean): void {
  port.state.hasExpired = hasExpired;
  port.irq(hasExpired);
}

function read({ state }: Timer, offset: number): number {
  if (offset === CONTROL) return Number(state.isRunning);
  if (offset === STATUS) return Number(state.hasExpired);
  return state.period >> (offset * 8);
}

function write(port: Timer, offset: number, value: number): void {
  const { state } = port;
  if (offset === PERIOD_LOW) state.period = (state.period & 0xff00) | value;
  if (offset === PERIOD_HIGH)
    state.period = (state.period & 0x00ff) | (value << 8);
  if (offset === STATUS && value & 1) setExpired(port, false);
  if (offset === CONTROL) {
    state.isRunning = (value & 1) !== 0;
    if (state.isRunning) startPeriod(port);
    else port.cancel("expire");
  }
}

function event(port: Timer): void {
  if (port.state.hasExpired)
    port.warn(
      "A period ended before the last was acknowledged, so a tick was lost.",
    );
  setExpired(port, true);
  startPeriod(port);
}

export default {
  name: "Timer",
  address: 0x1f802054,
  size: 4,
  registers: [
    {
      offset: PERIOD_LOW,
      name: "PERIOD",
      bytes: 2,
      fields: [
        {
          name: "period",
          bits: "15-0",
          meaning: "In units of 256 cycles. 0 stands for 65536.",
        },
      ],
    },
    {
      offset: CONTROL,
      name: "CONTROL",
      fields: [
        {
          name: "run",
          bits: 0,
          meaning: "Writing 1 starts a period.",
          values: ["stopped", "running"],
        },
      ],
    },
    {
      offset: STATUS,
      name: "STATUS",
      fields: [
        {
          name: "expired",
          bits: 0,
          meaning: "Holds /IRQ10 low. Write 1 to clear it.",
        },
      ],
    },
  ],
  state,
  read,
  peek: read,
  write,
  event,
} satisfies Device<typeof state>;
