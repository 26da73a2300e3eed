// A sampler with a 16-bit FIFO, which asks DMA channel 5 to empty it.
// dma-fifo.s uses it. That channel always reads at EXP1's base address, so
// the cart moves the base here for a transfer.
import type { Device, Port } from "pioscope";

const [DATA, CONTROL, LEVEL] = [0, 4, 6];
const DEPTH = 64;
/** DREQ5 promises a whole block: 8 words. */
const BLOCK = 16;
const CYCLES_PER_SAMPLE = 768; // 44.1 kHz

const state = { isRunning: false, taken: 0, samples: [] as number[] };
type Fifo = Port<typeof state>;

function request(port: Fifo): void {
  port.dreq(port.state.samples.length >= BLOCK);
}

// A word is two beats, at offsets 0 and 2, and each gives a sample.
function read(port: Fifo, offset: number): number {
  const { isRunning, samples } = port.state;
  if (offset >= LEVEL) return samples.length;
  if (offset >= CONTROL) return Number(isRunning);
  if (samples.length === 0) port.warn("The FIFO was read while it was empty.");
  const sample = samples.shift() ?? 0;
  request(port);
  return sample;
}

function write(port: Fifo, offset: number, value: number): void {
  if (offset !== CONTROL) return;
  port.state = { isRunning: (value & 1) !== 0, taken: 0, samples: [] };
  request(port);
  if (port.state.isRunning) port.after(CYCLES_PER_SAMPLE, "sample");
  else port.cancel("sample");
}

function event(port: Fifo): void {
  const { state } = port;
  // The signal is a ramp, so that a lost sample shows.
  const sample = (++state.taken * 0x0101) & 0xffff;
  if (state.samples.length < DEPTH) state.samples.push(sample);
  else port.warn("The FIFO overflowed, and a sample was lost.");
  request(port);
  port.after(CYCLES_PER_SAMPLE, "sample");
}

export default {
  name: "FIFO",
  address: 0x1f400000,
  size: 8,
  width: 16,
  registers: [
    { offset: DATA, name: "DATA", title: "The oldest sample", access: "read" },
    {
      offset: CONTROL,
      name: "CONTROL",
      fields: [
        {
          name: "run",
          bits: 0,
          meaning: "Any write empties the FIFO.",
          values: ["stopped", "sampling"],
        },
      ],
    },
    {
      offset: LEVEL,
      name: "LEVEL",
      title: "Samples that wait",
      access: "read",
    },
  ],
  state,
  read,
  // This one takes a sample and may warn, but all that a peek does is
  // undone.
  peek: read,
  write,
  event,
} satisfies Device<typeof state>;
