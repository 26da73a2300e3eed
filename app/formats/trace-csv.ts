import { accessCost, transactionCost } from "../machine/bus/cost-table.ts";
import type { Transaction } from "../machine/bus/trace.ts";
import { accessValue, directionOf, isAddressed, isDma, selectCycles } from "../machine/bus/waveform.ts";
import { cyclesToNs } from "../machine/clock.ts";
import { hex } from "../machine/format.ts";
import { printable } from "./bytes.ts";
import { ChunkedText, type TextSink, type TraceWriter } from "./trace-writer.ts";

const HEADER =
  "cycle,time_ns,device,kind,address,bytes,value,beats,bus_cycles,cost_cycles,repeats,period_cycles," +
  "delay_bits,com_delay,pc,symbol,select_cycles,burst_continues\n";

/** Quoted, and marked as text if a spreadsheet would otherwise run it as a formula. */
function textCell(text: string): string {
  if (text === "") return "";
  const harmless = printable(text).replace(/^\s*[=+\-@]/, "'$&");
  return `"${harmless.replaceAll('"', '""')}"`;
}

/** One row for each transaction. A polling loop is one row, with its repeats counted. */
export class CsvWriter implements TraceWriter {
  private readonly out: ChunkedText;

  /** `symbolAt` names the place of an instruction, or gives "". */
  constructor(
    sink: TextSink,
    private readonly symbolAt: (pc: number) => string = () => "",
  ) {
    this.out = new ChunkedText(sink);
    this.out.write(HEADER);
  }

  /** The table is of the system bus alone. */
  event(): void {}

  skip(): void {}

  transaction(transaction: Transaction): void {
    const { start, device, kind, address, size, pc, timing, repeats, period, continues } = transaction;
    const { beats, busCycles } = accessCost(timing, directionOf(kind), size);
    const { cycles } = transactionCost(transaction);
    const where = isAddressed(transaction) ? `0x${hex(address)}` : "";
    const when = `${start},${cyclesToNs(start).toFixed(1)}`;
    const what = `${device},${kind},${where},${size},0x${hex(accessValue(transaction), size * 2)}`;
    const cost = `${beats},${busCycles},${cycles},${repeats},${period}`;
    const registers = `0x${hex(timing.delaySize & 0xffff, 4)},0x${hex(timing.comDelay, 4)}`;
    // In a burst the chip select does not belong to one word.
    const last = isDma(kind)
      ? `,,,${continues ? 1 : 0}`
      : `0x${hex(pc)},${textCell(this.symbolAt(pc))},${selectCycles(transaction)},`;
    this.out.write(`${when},${what},${cost},${registers},${last}\n`);
  }

  finish(): void {
    this.out.flush();
  }
}
