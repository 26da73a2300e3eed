import { describe, expect, it } from "vitest";
import { readMeasurements } from "../../testing/measurements.ts";
import { BUS_DEVICE_INFO, USUAL_CONTROL_VALUES } from "./control-registers.ts";
import { workFormula } from "./formula.ts";
import { busTiming } from "./timing.ts";

const work = (delaySize: number, com = 0x1125) => workFormula(busTiming(delaySize, com));

describe("the 1ST/SEQ formula", () => {
  it("agrees with a console on the usual EXP1", () => {
    const { first, sequential, totals, differs } = work(0x0013243f);
    expect([first, sequential, differs]).toEqual([7, 6, false]);
    expect(totals.map(({ formula }) => formula)).toEqual([7, 13, 25]);
    expect(totals[2].sum).toBe("7 + 3 × 6");
  });

  it("says that it gives 15 for an EXP2 byte, where a console takes 11", () => {
    const { totals, differs, verdict } = work(0x00070777);
    expect(totals[0]).toMatchObject({ formula: 15, model: 11 });
    expect(differs).toBe(true);
    expect(verdict).toContain("4 cycles too many for 8 bits");
  });

  it("clips to the minimum that the pre-strobe sets", () => {
    const { steps, first, sequential } = work(0x0800, 0x9000);
    expect([first, sequential]).toEqual([15, 11]);
    expect(steps.map(({ applies }) => applies)).toEqual([false, false, true, true, true, true, true]);
  });

  it("gives 9 of the 18 figures measured on the system bus", () => {
    const devices = {
      bios: "bios",
      expansion1: "exp1",
      expansion2: "exp2",
      expansion3: "exp3",
      cdrom_stat: "cdrom",
      spucnt: "spu",
    };
    const hits = readMeasurements("load-cost.csv")
      .filter(({ target }) => target in devices)
      .flatMap((row) =>
        work(USUAL_CONTROL_VALUES[BUS_DEVICE_INFO[devices[row.target]].register]).totals.map(
          ({ bits, formula }) => formula === Math.round(Number(row[`cycles_${bits}bit`])),
        ),
      );
    expect([hits.filter(Boolean).length, hits.length]).toEqual([9, 18]);
  });
});
