import { print } from "../streams.ts";
import { TerminalFilter } from "./terminal-filter.ts";

const LF = 0x0a;

/** The guest's text on its way to stdout. A pipe or a file gets every byte as it is. */
export class GuestOutput {
  private readonly filter = process.stdout.isTTY ? new TerminalFilter() : null;
  private lastByte = LF;

  /** Whether stdout is at the start of a line. */
  get endedLine(): boolean {
    return this.lastByte === LF;
  }

  /** Settles once stdout has taken them. */
  write(bytes: Uint8Array): Promise<void> {
    this.lastByte = bytes.at(-1) ?? this.lastByte;
    return print(this.filter?.pass(bytes) ?? bytes);
  }

  end(): void {
    void print(this.filter?.end() ?? "");
  }
}
