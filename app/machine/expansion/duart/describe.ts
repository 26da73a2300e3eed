import { describeField, getField } from "../../register-table.ts";
import type {
  DuartChannelView,
  DuartPackage,
  DuartView,
  PinView,
  ReceivedCharacter,
  RegisterValues,
} from "../view.ts";
import type { Channel, Direction } from "./channel.ts";
import { type Clock, divided, frequency, levelAt } from "./clocks.ts";
import { COUNTER_PIN, DIRECTIONS, type Duart } from "./duart.ts";
import { INPUT_PINS } from "./input-port.ts";
import { dataOf, formatName } from "./line-format.ts";
import type { Character } from "./receiver.ts";
import { ClockSelect, COUNTER_SOURCES, MR1, MR2, OPCR, SR } from "./registers.ts";

const GENERAL = "general purpose";
const OUTPUT_PINS: Record<DuartPackage, number> = { "40-pin": 8, "28-pin": 2, "24-pin": 0 };
/** OPCR's fields, for OP2-OP7. */
const OUTPUT_CHOICES = Object.values(OPCR);

/** The chip as plain data for its panel. Nothing here changes it. */
export function describeDuart(duart: Duart, now: number): DuartView {
  const [a, b] = duart.channels;
  return {
    package: duart.chip,
    registers: registerValues(duart),
    channels: { duartA: describeChannel(duart, a), duartB: describeChannel(duart, b) },
    counter: duart.counter.view(),
    inputs: Array.from({ length: INPUT_PINS }, (_, pin) => describeInput(duart, pin)),
    outputs: Array.from({ length: OUTPUT_PINS["40-pin"] }, (_, pin) => describeOutput(duart, pin, now)),
    interrupting: duart.interrupting,
    irqConnected: duart.irq !== null,
    brgTest: duart.state.brgTest,
    clockTest: duart.state.clockTest,
  };
}

function registerValues(duart: Duart): RegisterValues {
  const { state, counter, inputs } = duart;
  const values: RegisterValues = {
    IPCR: inputs.changeRegister,
    ACR: state.acr,
    ISR: duart.interruptStatus,
    IMR: state.imr,
    CTU: counter.value >> 8,
    CTL: counter.value & 0xff,
    CTUR: counter.state.preset >> 8,
    CTLR: counter.state.preset & 0xff,
    IP: inputs.levels,
    OPCR: state.opcr,
    OPR_SET: state.opr,
    OPR_RESET: state.opr ^ 0xff,
  };
  for (const channel of duart.channels) {
    const { mr1, mr2, csr, cr, thr } = channel.registers;
    const own = { mr: channel.peekMode(), mr1, mr2, sr: channel.status, csr, cr, thr };
    for (const [name, value] of Object.entries({ ...own, rhr: channel.receiver.peek() })) {
      values[name.toUpperCase() + channel.letter] = value;
    }
  }
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [`DUART_${name}`, value]));
}

function bitClock(channel: Channel, direction: Direction): Clock | null {
  return divided(channel.clock(direction), channel.ticksPerBit(direction));
}

function baudRate(duart: Duart, channel: Channel, direction: Direction): number | null {
  const nominal = duart.state.clockTest ? undefined : duart.generatorRate(channel.clockSelect(direction));
  const rate = nominal ?? frequency(bitClock(channel, direction));
  return rate === null ? null : Number(rate.toFixed(1));
}

function describeCharacter({ byte, errors }: Character): ReceivedCharacter {
  return {
    byte,
    parityError: getField(SR.parityError, errors) === 1,
    framingError: getField(SR.framingError, errors) === 1,
    break: getField(SR.receivedBreak, errors) === 1,
  };
}

function describeChannel(duart: Duart, channel: Channel): DuartChannelView {
  const tx = channel.transmitter.state;
  const rx = channel.receiver.state;
  const txBaud = baudRate(duart, channel, "tx");
  const rxBaud = channel.mode === "local-loopback" ? txBaud : baudRate(duart, channel, "rx");
  const [txRate, rxRate] = [txBaud, rxBaud].map((baud) => `${baud ?? "no clock"}`);
  const rates = txRate === rxRate ? txRate : `Tx ${txRate} Rx ${rxRate}`;
  return {
    format: `${rates} ${formatName(channel.registers, tx.ticksPerBit)}`,
    mode: channel.mode,
    modePointer: channel.registers.pointer,
    transmitter: {
      enabled: tx.enabled,
      baud: txBaud,
      holding: tx.holding,
      shifting: tx.shifting,
      sendingBreak: tx.phase === "break",
      waitingForCts: tx.holding !== null && !channel.clearToSend,
    },
    receiver: {
      enabled: rx.enabled,
      baud: rxBaud,
      fifo: rx.fifo.map(describeCharacter),
      shiftRegister: rx.waiting && describeCharacter(rx.waiting),
      arriving: rx.arriving && dataOf(rx.arriving, rx.arriving.word),
      overrun: rx.overrun,
      inBreak: rx.inBreak,
    },
    waiting: channel.terminal.waiting,
  };
}

function inputRole({ channels, counter }: Duart, pin: number): string {
  if (pin === COUNTER_PIN && COUNTER_SOURCES[counter.state.mode].startsWith("IP2"))
    return "counter/timer clock";
  for (const [index, channel] of channels.entries()) {
    if (pin === index && getField(MR2.cts, channel.registers.mr2)) return `CTS${channel.letter}`;
    for (const direction of DIRECTIONS) {
      if (pin !== channel.clockPin(direction) || channel.clockSelect(direction) <= ClockSelect.timer)
        continue;
      return `${direction === "tx" ? "Tx" : "Rx"}C${channel.letter} ${channel.ticksPerBit(direction)}x`;
    }
  }
  return GENERAL;
}

function describeInput(duart: Duart, pin: number): PinView {
  const { inputs } = duart;
  const hz = frequency(inputs.clock(pin));
  return {
    name: `IP${pin}`,
    fitted: inputs.fitted(pin),
    level: inputs.level(pin),
    role: inputRole(duart, pin),
    hz,
  };
}

type Signal = Pick<PinView, "level" | "hz">;

function activeLow(active: boolean): Signal {
  return { level: active ? 0 : 1, hz: null };
}

/** What OPCR has put on one of OP2-OP7 in place of its OPR bit. */
function specialOutput({ channels, counter }: Duart, pin: number, choice: number, now: number): Signal {
  const channel = channels[pin % 2];
  if (pin >= 6) return activeLow(channel.txReady);
  if (pin >= 4) return activeLow(channel.receiver.interrupting);
  if (pin === 3 && choice === 1) return { level: counter.present.output, hz: frequency(counter.wave) };
  const clock = choice === 1 ? channel.clock("tx") : bitClock(channel, choice === 2 ? "tx" : "rx");
  return { level: clock ? levelAt(clock, now) : 1, hz: frequency(clock) };
}

function describeOutput(duart: Duart, pin: number, now: number): PinView {
  const { opr, opcr } = duart.state;
  const identity = { name: `OP${pin}`, fitted: pin < OUTPUT_PINS[duart.chip] };
  if (pin < duart.channels.length) {
    const { registers, letter } = duart.channels[pin];
    const automatic = getField(MR1.rxRts, registers.mr1) || getField(MR2.txRts, registers.mr2);
    return { ...identity, level: duart.rts(pin), hz: null, role: automatic ? `RTS${letter}` : GENERAL };
  }
  const field = OUTPUT_CHOICES[pin - duart.channels.length];
  const choice = getField(field, opcr);
  if (choice === 0) return { ...identity, ...activeLow(((opr >> pin) & 1) === 1), role: GENERAL };
  return { ...identity, ...specialOutput(duart, pin, choice, now), role: describeField(field, opcr) };
}
