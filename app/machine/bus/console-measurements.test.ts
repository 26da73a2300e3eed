import { describe, expect, test } from "vitest";
import { readMeasurements } from "../../testing/measurements.ts";
import { TestMachine } from "../../testing/test-machine.ts";

const WIDTHS = [
  { column: "cycles_8bit", load: "lb", store: "sb" },
  { column: "cycles_16bit", load: "lh", store: "sh" },
  { column: "cycles_32bit", load: "lw", store: "sw" },
];

const machine = TestMachine.bare("");

function setControl(values) {
  return Object.entries(values)
    .map(([name, value]) => `li t0, ${value}; li t1, ${name} | 0xa0000000; sw t0, 0(t1)`)
    .join("\n");
}

/** Returns what the body's last pass left in v0. A second pass is in the instruction cache. */
function measure(control, body, passes = 2) {
  machine.load(`
    ${setControl(control)}
    lui s0, 0xbf80
    li s7, ${passes}
  again:
    ${body}
    li t0, 200
  settle:
    bnez t0, settle; addiu t0, -1
    addiu s7, -1
    bnez s7, again; nop
  `);
  machine.finish();
  expect(machine.exceptions).toEqual([]);
  return machine.register("v0");
}

/** The cycles, by timer 0, that a loop takes. */
function timeLoop(control, setup, loop, passes?) {
  return measure(
    control,
    `${setup}
    lui s0, 0x1f80
    sh zero, 0x1104(s0)
    lhu s1, 0x1100(s0); nop; move s1, s1
    ${loop}
    lhu v0, 0x1100(s0); nop
    subu v0, s1`,
    passes,
  );
}

describe("sequences on the SPU's bus (Robert Peip)", () => {
  test("all 297 read the console's timer value exactly", () => {
    const rows = readMeasurements("bus-sequences.csv");
    const measured = rows.map((row) => {
      const accesses = row.accesses.split(" ").map((name) => `${name} t2, 0x1d84(s0)`);
      const timer = measure(
        { SPU_DELAY: row.delay_size, COM_DELAY: row.com_delay },
        `li t0, 0x8000; sh t0, 0x1108(s0)
        li t0, 8
        sh t0, 0x1104(s0)
        lhu t1, 0x1124(s0); nop; move t1, t1
        ${accesses.join("\n")}
        lhu v0, 0x1100(s0)`,
      );
      return { ...row, model: timer };
    });
    expect(rows).toHaveLength(297);
    expect(measured.filter(({ timer, model }) => model !== Number(timer))).toEqual([]);
  });
});

describe("a load in a short loop (Jakub Czekański)", () => {
  const TURNS = 100;
  const time = (address, access) =>
    timeLoop(
      { COM_DELAY: 0x00031125 },
      `li a0, ${address}; li t3, ${TURNS}`,
      `1: ${access}
      nop; addiu t3, -1; bnez t3, 1b; nop`,
    );

  test("all but the unaligned one are within half a cycle of the console", () => {
    const empty = time(0, "");
    const cells = readMeasurements("load-cost.csv").flatMap((row) =>
      WIDTHS.filter(({ load }) => load !== "lw" || row.address % 4 === 0).map(({ column, load }) => ({
        name: `${load} ${row.target}`,
        console: Number(row[column]),
        model: (time(row.address, `${load} t2, 0(a0)`) - empty) / TURNS,
      })),
    );
    expect(cells).toHaveLength(50);
    expect(cells.filter(({ console, model }) => Math.abs(model - console) > 0.5)).toEqual([]);
  });
});

describe("an access in a called routine (Robert Peip)", () => {
  /** In one pass, as on the console: the first call's cache misses are part of the total. */
  function cyclesPerCall(row, mnemonic) {
    const routine = Array(10).fill("nop");
    routine[0] = `${mnemonic} ${row.access === "load" ? "t2" : "zero"}, 0(a0)`;
    if (row.first_use) routine[row.first_use - 1] = "move t4, t2";
    const total = timeLoop(
      { COM_DELAY: 0x132c, CDROM_DELAY: 0x00020943 },
      `b 2f; nop
      .balign 16
      routine: ${routine.join("\n")}
      jr ra; nop
      2: li a0, ${row.address}; li t3, 100`,
      "1: jal routine; nop; bnez t3, 1b; addiu t3, -1",
      1,
    );
    return Math.floor(total / 100);
  }

  test("all 96 are exact", () => {
    const cells = readMeasurements("call-cost.csv").flatMap((row) =>
      WIDTHS.map((width) => ({
        name: `${width[row.access]} ${row.target} ${row.first_use}`,
        console: Number(row[width.column]),
        model: cyclesPerCall(row, width[row.access]),
      })),
    );
    expect(cells).toHaveLength(96);
    expect(cells.filter(({ console, model }) => model !== console)).toEqual([]);
  });
});
