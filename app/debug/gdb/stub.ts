import { hex } from "../../machine/format.ts";
import { MAX_RAM_BYTES } from "../../machine/memory.ts";
import type { Trigger, WatchKind } from "../breakpoints/breakpoint.ts";
import type { Debugger } from "../debugger.ts";
import type { Journey } from "../history/travel.ts";
import { monitor } from "./monitor.ts";
import { Motions, Signal, signalReply } from "./motions.ts";
import {
  frame,
  fromHex,
  INTERRUPT,
  MAX_PACKET_BYTES,
  PacketReader,
  toHex,
  unescapeBinary,
} from "./packets.ts";
import { RegisterWriter } from "./register-writer.ts";
import { REGISTER_COUNT, readRegister, TARGET_DESCRIPTION } from "./registers.ts";

const FEATURES = `PacketSize=${hex(MAX_PACKET_BYTES, 1)};qXfer:features:read+;QStartNoAckMode+;ReverseStep+;ReverseContinue+`;
const WATCH_TYPES: Readonly<Record<string, WatchKind>> = { 2: "write", 3: "read", 4: "access" };

/** After `detach` the machine runs on, and after `disconnect` it waits. Either way, GDB may come again. */
export type Ending = "killed" | "detached" | "disconnected";

type Reply = string | Journey<string> | null;

/** GDB sends a MIPS address from 80000000h up with its sign extended. */
function numberOf(digits: string): number {
  return Number.parseInt(digits.slice(-8), 16);
}

function wordHex(value: number): string {
  return toHex(new Uint8Array(Int32Array.of(value).buffer));
}

function textHex(text: string): string {
  return toHex(new TextEncoder().encode(text));
}

/** GDB's remote protocol, on a debugger. It knows no socket: it is given text, and gives text. */
export class GdbStub {
  /** How GDB left, once it has. */
  ending: Ending | null = null;
  private readonly reader = new PacketReader();
  private readonly motions: Motions;
  private readonly registers: RegisterWriter;
  private motion: Journey<string> | null = null;
  private acknowledges = true;

  constructor(
    private readonly target: Debugger,
    private readonly send: (text: string) => void,
    /** The first GDB of a run finds a program at its entry. A later one finds the machine where it is. */
    private isFirst = true,
  ) {
    this.registers = new RegisterWriter(target);
    this.motions = new Motions(target, (text) => this.say(text));
  }

  /** While it is, `work` must be called again and again. */
  get isBusy(): boolean {
    return this.motion !== null;
  }

  receive(text: string): void {
    for (const packet of this.reader.read(text)) {
      if (this.ending) return;
      if (packet === INTERRUPT) this.interrupt();
      else if (packet === null) this.send("-");
      else {
        if (this.acknowledges) this.send("+");
        const reply = this.answer(packet);
        if (typeof reply === "string") this.send(frame(reply));
        else if (reply) this.begin(reply);
      }
    }
  }

  work(): void {
    const { done, value } = this.motion?.next() ?? {};
    if (!done) return;
    this.motion = null;
    this.send(frame(value as string));
  }

  /** The connection has closed, which is all that `disconnect` says. So does GDB once the guest has exited. */
  hangUp(): void {
    this.end(this.target.machine.halt?.reason === "exit" ? "killed" : "disconnected");
  }

  private begin(motion: Journey<string> | null): void {
    this.motion?.return("");
    this.target.setGoal(null);
    this.motion = motion;
  }

  private interrupt(): void {
    if (!this.motion) return;
    this.begin(null);
    this.send(frame(signalReply(Signal.interrupt)));
  }

  private say(text: string): void {
    this.send(frame(`O${textHex(`${text}\n`)}`));
  }

  /** An empty reply says that the request is not known. */
  private answer(packet: string): Reply {
    for (const [pattern, serve] of this.requests) {
      const match = pattern.exec(packet);
      try {
        if (match) return serve(...match.slice(1));
      } catch (error) {
        if (error instanceof RangeError) return "E01";
        throw error;
      }
    }
    return "";
  }

  private readonly requests: readonly (readonly [RegExp, (...parts: string[]) => Reply])[] = [
    [/^qSupported/, () => FEATURES],
    [/^QStartNoAckMode$/, () => this.stopAcknowledging()],
    [
      /^qXfer:features:read:target\.xml:([\da-f]+),([\da-f]+)$/,
      (from, length) => this.describe(numberOf(from), numberOf(length)),
    ],
    [/^\?$/, () => this.firstStop()],
    [/^qAttached/, () => "0"],
    [/^[HT]/, () => "OK"],
    [
      /^g$/,
      () =>
        Array.from({ length: REGISTER_COUNT }, (_, n) => wordHex(readRegister(this.target.machine, n))).join(
          "",
        ),
    ],
    [/^p([\da-f]+)$/, (number) => wordHex(readRegister(this.target.machine, numberOf(number)))],
    [/^G((?:[\da-f]{8})+)$/, (words) => this.writeRegisters(0, words)],
    [/^P([\da-f]+)=([\da-f]{8})$/, (number, word) => this.writeRegisters(numberOf(number), word)],
    [/^m([\da-f]+),([\da-f]+)$/, (address, length) => this.readMemory(numberOf(address), numberOf(length))],
    [/^M([\da-f]+),[\da-f]+:(.*)$/s, (address, data) => this.writeMemory(numberOf(address), fromHex(data))],
    [
      /^X([\da-f]+),[\da-f]+:(.*)$/s,
      (address, data) => this.writeMemory(numberOf(address), unescapeBinary(data)),
    ],
    [
      /^([Zz])([0-4]),([\da-f]+),([\da-f]+)/,
      (way, type, address, length) => this.setPoint(way === "Z", type, numberOf(address), numberOf(length)),
    ],
    [/^(?:c|C..)$/, () => this.motions.run()],
    [/^(?:s|S..)$/, () => this.motions.step()],
    [/^bc$/, () => this.motions.runBack()],
    [/^bs$/, () => this.motions.stepBack()],
    [/^qRcmd,(.*)$/, (command) => this.monitor(String.fromCharCode(...fromHex(command)))],
    [/^(k$|vKill|D)/, (request) => this.leave(request)],
  ];

  private stopAcknowledging(): string {
    this.acknowledges = false;
    return "OK";
  }

  private describe(from: number, length: number): string {
    return (
      (from + length < TARGET_DESCRIPTION.length ? "m" : "l") + TARGET_DESCRIPTION.slice(from, from + length)
    );
  }

  private *firstStop(): Journey<string> {
    const boots = this.isFirst && this.target.setup.program && this.target.machine.cycle === 0;
    this.isFirst = false;
    if (boots) yield* this.motions.boot();
    return signalReply(Signal.trap);
  }

  private writeRegisters(first: number, digits: string): string {
    new Int32Array(Uint8Array.from(fromHex(digits)).buffer).forEach((value, index) => {
      this.registers.write(first + index, value);
    });
    return "OK";
  }

  private readMemory(address: number, length: number): string {
    const bytes: number[] = [];
    while (bytes.length < Math.min(length, MAX_PACKET_BYTES / 2)) {
      const byte = this.target.machine.peekByte(address + bytes.length);
      if (byte === undefined) break;
      bytes.push(byte);
    }
    return bytes.length > 0 ? toHex(bytes) : "E01";
  }

  /** Memory is patched, a ROM too. Where there is none, it is a store to a register. */
  private writeMemory(address: number, bytes: number[]): string {
    const size = bytes.length;
    try {
      if (size > 0) this.target.input({ kind: "poke", address, bytes });
    } catch (error) {
      if ((size !== 1 && size !== 2 && size !== 4) || address % size !== 0) throw error;
      this.target.input({
        kind: "writeRegister",
        address,
        size,
        value: bytes.reduceRight((sum, byte) => sum * 256 + byte),
      });
    }
    return "OK";
  }

  private setPoint(isSet: boolean, type: string, address: number, length: number): string {
    if (length > MAX_RAM_BYTES) return "E01";
    const at = `${hex(address)}h`;
    const on = WATCH_TYPES[type];
    const trigger: Trigger = on ? { kind: "watch", at, length, on } : { kind: "code", at };
    this.motions.setTrigger(`${type} ${at} ${length}`, isSet ? trigger : null);
    return "OK";
  }

  private *monitor(command: string): Journey<string> {
    for (const line of yield* monitor(this.target, this.motions, command)) this.say(line);
    return "OK";
  }

  private leave(request: string): Reply {
    this.end(request === "D" ? "detached" : "killed");
    return request === "k" ? null : "OK";
  }

  private end(ending: Ending): void {
    if (this.ending) return;
    this.ending = ending;
    this.begin(null);
    this.target.setBreakpoints([]);
  }
}
