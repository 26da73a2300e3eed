import { disassemble } from "../asm/disassemble.ts";
import { machineScope } from "../debug/expression/machine-scope.ts";
import { compileFormatted } from "../debug/expression/template.ts";
import { complete, type ExecutedInstruction } from "../debug/history/travel.ts";
import { type ListingLine, listCode } from "../debug/listing.ts";
import type { OwnedLine } from "../debug/symbols.ts";
import { CACHE_LINES } from "../machine/core/instruction-cache.ts";
import type { CycleUse } from "../machine/core/pipeline.ts";
import { Group } from "./group.ts";

export interface RegisterReport {
  /** The 32 general registers, then HI and LO. Unsigned. */
  values: number[];
  pc: number;
  /** Where a taken branch goes, while `pc` is its delay slot. */
  branchingTo: number | null;
  pendingLoad: { register: number; value: number } | null;
  cop0: number[];
  asleep: boolean;
}

export interface CacheLine {
  /** Physical. */
  address: number;
  words: { word: number; state: "invalid" | "valid" | "stale" }[];
}

export interface NamedPlace {
  name: string | null;
  line: OwnedLine | null;
}

const RETRACED = 200;

export class CpuApi extends Group {
  registers(): RegisterReport {
    const { core, cpu, pc } = this.machine;
    const { values, nextPc, loadRegister, loadValue } = core.registers.state;
    return {
      values: Array.from(values, (value) => value >>> 0),
      pc,
      branchingTo: nextPc >>> 0 === (pc + 4) >>> 0 ? null : nextPc >>> 0,
      pendingLoad: loadRegister === 0 ? null : { register: loadRegister, value: loadValue >>> 0 },
      cop0: Array.from(cpu.cop0.registers, (value) => value >>> 0),
      asleep: cpu.state.asleep,
    };
  }

  /** Rejects with the cause if it has no value. */
  async evaluate(expression: string): Promise<number> {
    await this.session.withBiosNames();
    return this.debug.evaluate(expression);
  }

  /** Each as text, or why it has none. */
  async watch(expressions: readonly string[]): Promise<string[]> {
    await this.session.withBiosNames();
    const scope = machineScope(this.machine, this.debug.symbols);
    return expressions.map((expression) => {
      try {
        return compileFormatted(expression, scope)();
      } catch (error) {
        return `<${(error as Error).message}>`;
      }
    });
  }

  async listing(start: number, count: number): Promise<ListingLine[]> {
    await this.session.withBiosNames();
    return listCode(this.machine, this.debug.symbols, start, count);
  }

  async places(addresses: readonly number[]): Promise<NamedPlace[]> {
    await this.session.withBiosNames();
    return addresses.map((address) => this.placeOf(address));
  }

  /** Rejects with the cause if the line has no code in the machine. */
  async addressOfLine(file: string, line: number): Promise<number> {
    await this.session.withBiosNames();
    const [code] = this.debug.symbols.codeOfLine(file, line);
    if (!code) throw new RangeError("No code from this line is in the machine. Build it first.");
    return code.address >>> 0;
  }

  /** Those of the names that a loaded symbol has. */
  addressesOf(names: readonly string[]): Record<string, number> {
    const known = names.flatMap((name) => {
      const value = this.debug.symbols.addressOf(name);
      return value === undefined ? [] : [[name, value]];
    });
    return Object.fromEntries(known);
  }

  cache(): CacheLine[] {
    const { tags, words } = this.machine.core.cache.state;
    return Array.from({ length: CACHE_LINES }, (_, line) => {
      const address = ((tags[line] & ~0xfff) | (line << 4)) >>> 0;
      const held = Array.from(words.subarray(line * 4, line * 4 + 4), (signed, index) => {
        const word = signed >>> 0;
        if (!((tags[line] >> index) & 1)) return { word, state: "invalid" as const };
        const isStale = this.machine.peekWord(address + index * 4) !== word;
        return { word, state: isStale ? ("stale" as const) : ("valid" as const) };
      });
      return { address, words: held };
    });
  }

  /** The last instructions come from a replay, so there are none while the machine runs. */
  cycles(): { total: CycleUse; recent: (ExecutedInstruction & { text: string })[] } {
    const executed = this.session.runner.running ? [] : complete(this.debug.retrace(RETRACED));
    const symbolAt = (address: number): string | undefined => this.debug.symbols.nameAt(address);
    const recent = executed.map((each) => ({
      ...each,
      text: each.opcode === null ? "(exception)" : disassemble(each.opcode >>> 0, each.pc, { symbolAt }).text,
    }));
    return { total: this.machine.core.pipeline.cycleUse(), recent };
  }

  private placeOf(address: number): NamedPlace {
    const { symbols } = this.debug;
    return { name: symbols.describe(address) ?? null, line: symbols.lineAt(address) ?? null };
  }
}
