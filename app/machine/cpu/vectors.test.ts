import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { hasShared, SHARED_FOLDER } from "../../testing/shared-files.ts";
import { type BusHost, Core } from "../core/core.ts";
import { HI, LO, Reach, Slot, StoreRule } from "../core/wasm/layout.ts";
import { laneShift } from "../memory.ts";
import { NO_OBSERVER } from "../observer.ts";
import { Scheduler } from "../scheduler.ts";
import { WatchList } from "../watch-list.ts";
import { Cop0Register } from "./cop0-registers.ts";
import { Cpu } from "./cpu.ts";
import { Gte } from "./gte/gte.ts";

const FOLDER = join(SHARED_FOLDER, "vectors/cpu");
const present = hasShared("vectors/cpu");
const files = present ? readdirSync(FOLDER).filter((name) => name.endsWith(".jsonl.gz")) : [];

function bytesOf(accesses, kind) {
  return Object.fromEntries(
    accesses
      .filter((access) => access.kind === kind)
      .flatMap(({ address, bytes, value }) =>
        Array.from({ length: bytes }, (_, i) => [(address + i) >>> 0, (value >>> (i * 8)) & 0xff]),
      ),
  );
}

/** 4 GiB that answer as one register would, holding just the bytes that the case says are read. */
class FlatBus implements BusHost {
  opcode = 0;
  contents = {};
  bytesRead = {};
  written = {};

  resolve(address, at) {
    const answers = { reach: Reach.onChip, device: 0, bytesAt: 0, isExecutable: true };
    Object.assign(core.spanAt(at), { start: address, length: 1, ...answers });
  }

  read(_device, address, size) {
    if (core.access.fetch) return this.opcode;
    let word = 0;
    for (let at = address >>> 0; at < (address >>> 0) + size; at++) {
      this.bytesRead[at] = this.contents[at];
      word |= this.contents[at] << laneShift(at);
    }
    return word;
  }

  announce(address, word, size) {
    for (let at = address >>> 0; at < (address >>> 0) + size; at++) {
      this.written[at] = (word >>> laneShift(at)) & 0xff;
    }
    return StoreRule.taken;
  }

  runTasks() {}
  write() {}
  refuse() {}
  watched() {}
  traced() {}
}

const core = new Core(1);
const bus = new FlatBus();
core.busHost = bus;
const cpu = new Cpu({
  core,
  gte: new Gte(),
  scheduler: new Scheduler(),
  watchList: new WatchList(core, () => {}),
  observer: NO_OBSERVER,
  peekWord: () => bus.opcode,
});
const { state } = core.registers;
const cop0 = cpu.cop0.registers;

function enter({ gpr, hi, lo, epc, tar, cause, pc, branch, load }) {
  state.values.set([...gpr, hi, lo]);
  cop0.fill(0);
  cop0[Cop0Register.epc] = epc;
  cop0[Cop0Register.tar] = tar;
  cop0[Cop0Register.cause] = cause;
  state.pc = pc | 0;
  state.nextPc = (branch.inSlot && branch.taken ? branch.target : pc + 4) | 0;
  state.slot = branch.inSlot ? (branch.taken ? Slot.taken : Slot.notTaken) : Slot.none;
  core.cache.discardPrefetched();
  state.loadRegister = load?.reg ?? 0;
  state.loadValue = load?.value | 0;
}

/** A branch's target matters only if it is taken, and a load to the zero register is no load. */
function essence({ branch, load, ...rest }) {
  const taken = branch.inSlot && branch.taken;
  return {
    ...rest,
    inSlot: branch.inSlot,
    target: taken ? branch.target : null,
    load: load?.reg ? load : null,
  };
}

function observed() {
  return {
    gpr: Array.from(state.values.subarray(0, 32), (value) => value >>> 0),
    hi: state.values[HI] >>> 0,
    lo: state.values[LO] >>> 0,
    epc: cop0[Cop0Register.epc] >>> 0,
    tar: cop0[Cop0Register.tar] >>> 0,
    cause: cop0[Cop0Register.cause] >>> 0,
    pc: state.pc >>> 0,
    branch: {
      target: state.nextPc >>> 0,
      inSlot: state.slot !== Slot.none,
      taken: state.slot === Slot.taken,
    },
    load: { reg: state.loadRegister, value: state.loadValue >>> 0 },
  };
}

describe.skipIf(!present)("the SingleStepTests R3000 cases", () => {
  it("cover 55 instructions", () => {
    expect(files).toHaveLength(55);
  });

  it.each(files)("%s", (file) => {
    const lines = gunzipSync(readFileSync(join(FOLDER, file)))
      .toString()
      .trim()
      .split("\n");
    expect(lines).toHaveLength(400);
    for (const [number, line] of lines.entries()) {
      const { opcode, before, after, bus: accesses } = JSON.parse(line);
      Object.assign(bus, {
        opcode: opcode | 0,
        contents: bytesOf(accesses, "read"),
        bytesRead: {},
        written: {},
      });
      enter(before);
      cpu.run(core.pipeline.state.cycle + 1);
      expect(
        { ...essence(observed()), read: bus.bytesRead, written: bus.written },
        `line ${number + 1}`,
      ).toEqual({
        ...essence(after),
        read: bus.contents,
        written: bytesOf(accesses, "write"),
      });
    }
  });
});
