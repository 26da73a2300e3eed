import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TestMachine } from "../../testing/test-machine.ts";
import { IO_REGISTERS } from "../io-map.ts";
import { BOARDS } from "./boards.ts";
import { BUILT_INS } from "./catalog.ts";
import { planPort } from "./plan.ts";
import { isPossible } from "./setting.ts";
import { CART_TYPES, cartBoard, DEFAULT_EXPANSION_SETTINGS, SETTINGS, settingsOf } from "./settings.ts";

const read = (path: string) => readFileSync(join(import.meta.dirname, path), "utf8");
const FILES = [...read("list.ts").matchAll(/from "(.+)"/g)].map(([, path]) => path);

test.each(FILES)("%s opens with its purpose, its pins and what it follows", (path) => {
  expect(read(path)).toMatch(/^\/\*\*\n( \* .+\n)+ \*\n \* Pins: (.+\n)+? \* Follows: /);
});

test("no two definitions mean different things by one name", () => {
  expect(BUILT_INS).toHaveLength(FILES.length);
  const flags = Object.values(SETTINGS).map(({ flag }) => flag.split(" ")[0]);
  for (const names of [flags, IO_REGISTERS.map(({ name }) => name)])
    expect(new Set(names).size).toBe(names.length);
  for (const [key, setting] of BUILT_INS.flatMap((each) => Object.entries(settingsOf(each)))) {
    expect(SETTINGS[key], key).toBe(setting);
    expect(isPossible(setting, setting.default), key).toBe(true);
  }
});

test("every cart goes on every console, and no device's state takes the place of another part's", () => {
  const psx = new TestMachine({ bios: { name: "none", image: new Uint8Array(4) } });
  for (const board of BOARDS) {
    for (const cartType of CART_TYPES) {
      const image = cartBoard(cartType).holds === "nothing" ? null : new Uint8Array(1);
      const expansion = { ...DEFAULT_EXPANSION_SETTINGS, board, cartType };
      expect(planPort({ cart: image, expansion })[0].definition.id).toBe(cartType);
      psx.reset({ cart: image && { name: "cart", image }, expansion });
      const { chips, cpu, expansion: port } = psx.machine;
      for (const [name, part] of Object.entries({ ...port.parts, ...chips.parts, ...cpu.parts }))
        expect(psx.recording.parts[name].state, name).toBe(part.state);
    }
  }
});
