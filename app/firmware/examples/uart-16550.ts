// A 16550 UART on EXP2, with a 1.8432 MHz crystal and its interrupt on
// /IRQ10. uart-16550.s uses it. Its far end is the console channel "UART",
// which makes no errors, waits while the receiver is full, and holds CTS,
// DSR and DCD active.
import type { Device, Port } from "pioscope";

const [DATA, IER, IIR, LCR, MCR, LSR, MSR, SCR] = [0, 1, 2, 3, 4, 5, 6, 7];
const DLAB = 0x80;
const LOOPBACK = 0x10;
const CYCLES_PER_CLOCK = 33868800 / 1843200;
const TRIGGER_LEVELS = [1, 4, 8, 14];

const state = {
  divisor: 0,
  ier: 0,
  fcr: 0,
  lcr: 0,
  mcr: 0,
  scratch: 0,
  received: [] as number[],
  toSend: [] as number[],
  // The two shift registers.
  arriving: null as number | null,
  leaving: null as number | null,
  hasOverrun: false,
  hasTimedOut: false,
  // The transmitter has run empty, and the program has not yet heard of it.
  wantsMore: false,
  modemChanges: 0,
};
type State = typeof state;
type Uart = Port<State>;

function depth({ fcr }: State): number {
  return fcr & 1 ? 16 : 1;
}

function dataBits({ lcr }: State): number {
  return 5 + (lcr & 3);
}

function characterCycles(state: State): number {
  const parityBits = state.lcr & 0x08 ? 1 : 0;
  const longStop = dataBits(state) === 5 ? 1.5 : 2;
  const bits =
    1 + dataBits(state) + parityBits + (state.lcr & 0x04 ? longStop : 1);
  return bits * 16 * (state.divisor || 0x10000) * CYCLES_PER_CLOCK;
}

// In loopback, RTS, DTR, OUT1 and OUT2 come back as CTS, DSR, RI and DCD.
function modemLines({ mcr }: State): number {
  return mcr & LOOPBACK
    ? ((mcr & 2) << 3) | ((mcr & 1) << 5) | ((mcr & 0x0c) << 4)
    : 0xb0;
}

/** The low bits of IIR, in order of priority. */
function cause(state: State): number {
  const { ier, fcr, received } = state;
  if (ier & 4 && state.hasOverrun) return 0x06;
  if (ier & 1 && received.length >= (fcr & 1 ? TRIGGER_LEVELS[fcr >> 6] : 1))
    return 0x04;
  if (ier & 1 && state.hasTimedOut) return 0x0c;
  if (ier & 2 && state.wantsMore) return 0x02;
  if (ier & 8 && state.modemChanges) return 0x00;
  return 0x01;
}

function interrupt(port: Uart): void {
  port.irq(cause(port.state) !== 0x01);
}

// Characters below the trigger level interrupt after four characters' time
// with no activity.
function restartTimeout(port: Uart): void {
  const { state } = port;
  state.hasTimedOut = false;
  if (state.fcr & 1 && state.received.length > 0)
    port.after(4 * characterCycles(state), "timeout");
  else port.cancel("timeout");
}

function store(port: Uart, character: number): void {
  const { state } = port;
  if (state.received.length < depth(state)) state.received.push(character);
  else {
    state.hasOverrun = true;
    if (depth(state) === 1) state.received = [character];
  }
  if (!state.hasTimedOut) restartTimeout(port);
}

function sendNext(port: Uart): void {
  const { state } = port;
  if (state.leaving !== null || state.toSend.length === 0) return;
  state.leaving = (state.toSend.shift() as number) % 2 ** dataBits(state);
  state.wantsMore = state.toSend.length === 0;
  port.after(characterCycles(state), "sent");
}

function controlFifos(port: Uart, value: number): void {
  const { state } = port;
  const isSwitched = (value ^ state.fcr) & 1;
  if (isSwitched || (value & 3) === 3) state.received = [];
  if (isSwitched || (value & 5) === 5) {
    state.toSend = [];
    state.wantsMore = true;
  }
  state.fcr = value & 1 ? value & 0xc1 : 0;
  restartTimeout(port);
}

function controlModem(state: State, value: number): void {
  const before = modemLines(state);
  state.mcr = value & 0x1f;
  const changed = before ^ modemLines(state);
  // RI counts only as it ends.
  state.modemChanges |= (changed & (before | ~0x40)) >> 4;
}

function valueAt(state: State, offset: number): number {
  const isEmpty = state.toSend.length === 0;
  if (state.lcr & DLAB && offset <= IER) return state.divisor >> (8 * offset);
  if (offset === DATA) return state.received[0] ?? 0;
  if (offset === IER) return state.ier;
  if (offset === IIR) return cause(state) | (state.fcr & 1 ? 0xc0 : 0);
  if (offset === LCR) return state.lcr;
  if (offset === MCR) return state.mcr;
  if (offset === MSR) return modemLines(state) | state.modemChanges;
  if (offset === SCR) return state.scratch;
  const receiver =
    (state.received.length > 0 ? 0x01 : 0) | (state.hasOverrun ? 0x02 : 0);
  return (
    receiver |
    (isEmpty ? 0x20 : 0) |
    (isEmpty && state.leaving === null ? 0x40 : 0)
  );
}

function read(port: Uart, offset: number): number {
  const { state } = port;
  const value = valueAt(state, offset);
  if (offset === DATA && !(state.lcr & DLAB)) {
    state.received.shift();
    restartTimeout(port);
  }
  if (offset === IIR && cause(state) === 0x02) state.wantsMore = false;
  // Unless this read clears OE, the next will give the same.
  if (offset === LSR && !state.hasOverrun) port.steady();
  if (offset === LSR) state.hasOverrun = false;
  if (offset === MSR) state.modemChanges = 0;
  interrupt(port);
  return value;
}

function write(port: Uart, offset: number, value: number): void {
  const { state } = port;
  if (state.lcr & DLAB && offset <= IER) {
    state.divisor =
      offset === DATA
        ? (state.divisor & 0xff00) | value
        : (state.divisor & 0xff) | (value << 8);
  } else if (offset === DATA) {
    if (state.toSend.length < depth(state)) state.toSend.push(value);
    else
      port.warn(
        "A character was written while the transmitter was full. Wait for bit 5 of LSR.",
      );
    state.wantsMore = false;
    sendNext(port);
  } else if (offset === IER) {
    if (value & ~state.ier & 2) state.wantsMore = state.toSend.length === 0;
    state.ier = value & 0x0f;
  } else if (offset === IIR) controlFifos(port, value);
  else if (offset === LCR) state.lcr = value;
  else if (offset === MCR) controlModem(state, value);
  else if (offset === SCR) state.scratch = value;
  interrupt(port);
}

function event(port: Uart, name: string): void {
  const { state } = port;
  if (name === "timeout") state.hasTimedOut = true;
  if (name === "arrived") {
    store(port, state.arriving as number);
    state.arriving = null;
  }
  if (name === "sent") {
    if (state.mcr & LOOPBACK) store(port, state.leaving as number);
    else port.print(state.leaving as number);
    state.leaving = null;
    sendNext(port);
  }
  interrupt(port);
}

function receive(port: Uart, byte: number): boolean {
  const { state } = port;
  const isListening =
    state.divisor !== 0 && !(state.lcr & DLAB) && !(state.mcr & LOOPBACK);
  if (
    !isListening ||
    state.arriving !== null ||
    state.received.length === depth(state)
  )
    return false;
  state.arriving = byte % 2 ** dataBits(state);
  port.after(characterCycles(state), "arrived");
  return true;
}

/** One field for each name, from bit 0 up. */
function flags(names: string): { name: string; bits: number }[] {
  return names.split(" ").map((name, bits) => ({ name, bits }));
}

export default {
  name: "UART",
  address: 0x1f802058,
  size: 8,
  registers: [
    {
      offset: DATA,
      name: "DATA",
      title: "Receiver buffer, transmitter holding, or the divisor's low byte",
    },
    {
      offset: IER,
      name: "IER",
      title: "Interrupt enable, or the divisor's high byte",
      fields: flags("ERBFI ETBEI ELSI EDSSI"),
    },
    {
      offset: IIR,
      name: "IIR",
      title: "Interrupt identification. A write goes to FIFO control",
      fields: [
        {
          name: "none",
          bits: 0,
          values: ["an interrupt is pending", "no interrupt"],
        },
        {
          name: "cause",
          bits: "2-1",
          values: [
            "modem",
            "transmitter empty",
            "data received",
            "line status",
          ],
        },
        { name: "timeout", bits: 3 },
        { name: "FIFOs", bits: "7-6", meaning: "3 while the FIFOs are on." },
      ],
    },
    {
      offset: LCR,
      name: "LCR",
      title: "Line control",
      fields: [
        {
          name: "length",
          bits: "1-0",
          values: ["5 bits", "6 bits", "7 bits", "8 bits"],
        },
        { name: "stop", bits: 2, values: ["1 bit", "1.5 or 2 bits"] },
        { name: "parity", bits: 3, values: ["none", "on"] },
        {
          name: "DLAB",
          bits: 7,
          meaning: "The first two registers are the divisor.",
        },
      ],
    },
    {
      offset: MCR,
      name: "MCR",
      title: "Modem control",
      fields: flags("DTR RTS OUT1 OUT2 LOOP"),
    },
    {
      offset: LSR,
      name: "LSR",
      title: "Line status",
      access: "read",
      fields: flags("DR OE PE FE BI THRE TEMT"),
    },
    {
      offset: MSR,
      name: "MSR",
      title: "Modem status",
      access: "read",
      fields: flags("DCTS DDSR TERI DDCD CTS DSR RI DCD"),
    },
    { offset: SCR, name: "SCR", title: "Scratch" },
  ],
  state,
  read,
  peek: read,
  write,
  event,
  receive,
} satisfies Device<State>;
