import { hex } from "../../format.ts";
import type { Probe } from "../../probe.ts";
import { CHANNEL_STRIDE, DUART_BASE, Port } from "./registers.ts";

export type ChannelLetter = "A" | "B";

function at(port: number): string {
  return `${hex(DUART_BASE + port)}h`;
}

/** What a program can get wrong on one channel, in words. */
export class ChannelProblems {
  constructor(
    private readonly probe: Probe,
    private readonly letter: ChannelLetter,
  ) {}

  transmitterDisabled(byte: number): void {
    this.report(
      "duart-tx-disabled",
      () =>
        `${this.written(byte)} while the transmitter is disabled, and is lost. ` +
        `Enable it first: write 04h to ${this.register("CR", Port.testCommand)}.`,
    );
  }

  transmitterEchoing(byte: number): void {
    this.report(
      "duart-tx-disabled",
      () =>
        `${this.written(byte)} while the transmitter is echoing the receiver, and is lost. ` +
        `Clear bits 6-7 of ${this.register("MR2", Port.mode)} first.`,
    );
  }

  stoppedShort(byte: number): void {
    this.report(
      "duart-tx-disabled",
      () =>
        `The DUART's transmitter ${this.letter} was disabled within 3/16 of a bit of being given ${hex(byte, 2)}h, ` +
        `which is lost. Wait for TxRDY, bit 2 of ${this.register("SR", Port.statusClock)}, before disabling it.`,
    );
  }

  transmitterFull(byte: number, held: number, lost: number): void {
    this.report(
      "duart-tx-full",
      () =>
        `${this.written(byte)} while it still held ${hex(held, 2)}h, so ${hex(lost, 2)}h is lost. ` +
        `Wait for TxRDY, bit 2 of ${this.register("SR", Port.statusClock)}, before each write.`,
    );
  }

  misread(stale: number, wanted: number): void {
    this.report(
      "duart-rx-misaligned",
      () =>
        `The DUART's ${this.register("RHR", Port.data)} gave the stale ${hex(stale, 2)}h instead of ` +
        `${hex(wanted, 2)}h, because an earlier read of it, when it was empty, moved the FIFO's read pointer. ` +
        `Read it only while RxRDY is set. To flush it, write 20h to ${this.register("CR", Port.testCommand)}.`,
    );
  }

  noClock(byte: number, source: string): void {
    const remedy =
      source === "timer"
        ? `Choose a timer mode in ACR (${at(Port.changeAuxiliary)}), on a source that runs`
        : `Put a clock on ${source}`;
    this.report(
      "duart-no-clock",
      () =>
        `${this.written(byte)}, but the transmitter's clock (${source}) is not running. ` +
        `${remedy}, or choose a baud rate in ${this.register("CSR", Port.statusClock)}.`,
    );
  }

  noCtsPin(byte: number): void {
    this.report(
      "duart-no-cts",
      () =>
        `${this.written(byte)} and waits for CTS, a pin that only the 40-pin chip has. ` +
        `Clear bit 4 of ${this.register("MR2", Port.mode)}.`,
    );
  }

  overrun(lost: number): void {
    this.probe.problem({
      code: "duart-rx-overrun",
      subject: `duart${this.letter}`,
      explain: () =>
        `DUART channel ${this.letter} lost ${hex(lost, 2)}h: a fifth character began while four were unread. ` +
        `Read ${this.register("RHR", Port.data)} sooner, from an interrupt if need be, ` +
        `or have the sender obey RTS and set bit 7 of ${this.register("MR1", Port.mode)}.`,
    });
  }

  conflictingCommand(byte: number, part: string): void {
    this.report(
      "duart-command-conflict",
      () =>
        `${hex(byte, 2)}h in ${this.register("CR", Port.testCommand)} enables the ${part} and also resets or ` +
        "disables it, which the chip does not define. Use two writes.",
    );
  }

  commandsTooClose(cycles: number): void {
    this.report(
      "duart-commands-too-close",
      () =>
        `Two commands reached ${this.register("CR", Port.testCommand)} ${cycles} cycles apart, and the chip ` +
        "needs three edges of its 3.6864 MHz clock between them. Read the status register in between.",
    );
  }

  private report(code: string, explain: () => string): void {
    this.probe.problem({ code, explain });
  }

  private register(name: string, port: number): string {
    return `${name}${this.letter} (${at(port + (this.letter === "B" ? CHANNEL_STRIDE : 0))})`;
  }

  private written(byte: number): string {
    return `${hex(byte, 2)}h was written to the DUART's ${this.register("THR", Port.data)}`;
  }
}

export function reportShortPreset(probe: Probe, preset: number): void {
  probe.problem({
    code: "duart-preset-too-small",
    explain: () =>
      `The DUART's counter/timer was started with a preset of ${preset}, and the chip's minimum is 2. ` +
      `Write CTUR (${at(Port.counterUpper)}) and CTLR (${at(Port.counterLower)}) before the start command.`,
  });
}
