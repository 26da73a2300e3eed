import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { CWorkshop, HAS_GCC, NO_GCC } from "../app/testing/c-programs.ts";
import { isInstalled, oneLine, ROOT, test } from "./support/command.ts";

const SPEEDSCOPE = pathToFileURL(join(ROOT, "node_modules/speedscope/dist/release/index.html")).href;
const CYCLES_PER_MS = 33_868.8;

test("speedscope opens --profile, and genhtml --coverage, of a run that is otherwise the same", async ({
  shell,
  page,
}) => {
  test.skip(!HAS_GCC, NO_GCC);
  const gcc = new CWorkshop();
  try {
    const { path } = gcc.build("-O2 -g", "src/steps.c");
    gcc.tool("strip", [path, "-o", join(shell.folder, "stripped.elf")]);
    const run = ["run", "--exe", "stripped.elf", "--json"];
    expect(shell.pioscope(...run, "--coverage", "a.info")).toMatchObject({
      status: 2,
      stderr: oneLine(/Build with -g/),
    });
    const plain = shell.pioscope(...run, "--symbols", path);
    const counted = shell.pioscope(
      ...run,
      "--symbols",
      path,
      "--profile",
      "a.cpuprofile",
      "--coverage",
      "a.info",
    );
    expect([counted.status, counted.stdout]).toEqual([0, plain.stdout]);
    const { cycles, location } = JSON.parse(counted.stdout);
    expect(location).toMatchObject({ function: "_start", file: "src/start.s" });

    await page.goto(SPEEDSCOPE);
    await page.locator("input[type=file]").setInputFiles(join(shell.folder, "a.cpuprofile"));
    await page.getByText("Sandwich").click();
    const row = (name: string) => page.getByRole("row").filter({ hasText: name });
    // It draws only the rows in view, which are those with the most time of their own.
    for (const name of ["grind", "(bus: loads and stores)", "(bus: instruction fetch)"])
      await expect(row(name).first()).toBeVisible();
    // Its time and its share give the length of the whole run, as speedscope has it.
    const [, time, share] = /([\d.]+)ms \(([\d.]+)%\)/.exec(
      await row("grind").innerText(),
    ) as RegExpExecArray;
    expect((((Number(time) * 100) / Number(share)) * CYCLES_PER_MS) / cycles).toBeCloseTo(1, 1);

    test.skip(!isInstalled("genhtml"), "lcov is not installed");
    const html = shell.exec("genhtml", ["a.info", "-o", "html"]);
    expect(html).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("steps.c") });
  } finally {
    gcc.remove();
  }
});
