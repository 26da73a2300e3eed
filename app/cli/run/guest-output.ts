import { print } from "../streams.ts";
import { ByteLog } from "./byte-log.ts";
import { TerminalFilter } from "./terminal-filter.ts";

const LF = 0x0a;

/** The guest's text on its way to stdout. A pipe or a file gets every byte as it is. */
export class GuestOutput {
  private readonly unwritten = new ByteLog();
  private readonly filter = process.stdout.isTTY ? new TerminalFilter() : null;
  private lastByte = LF;

  /** Whether stdout is at the start of a line. */
  get endedLine(): boolean {
    return this.lastByte === LF;
  }

  append(byte: number): void {
    this.unwritten.append(byte);
    this.lastByte = byte;
  }

  /** Settles once stdout has taken all that was appended. */
  write(): Promise<void> {
    const bytes = this.unwritten.take();
    return print(this.filter?.pass(bytes) ?? bytes);
  }

  end(): void {
    void this.write();
    void print(this.filter?.end() ?? "");
  }
}
