import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { openElf, withGcc } from "../../testing/c-bench.ts";
import { CompiledCode } from "./compiled-code.ts";
import { findMismatch } from "./mismatch.ts";
import { bestByPath } from "./paths.ts";

const gcc = withGcc();

function checker(flags, sources, path) {
  const code = CompiledCode.of(openElf(gcc.build(flags, sources).bytes).program.dwarf);
  const file = code.files.find((each) => each.path === path);
  return (edit = (text) => text) => findMismatch(code, file, edit(gcc.read(path)));
}

describe.for(["-O0 -gdwarf-4", "-O2 -gdwarf-5", "-O2 -gdwarf-2 -gno-column-info"])(
  "built with %s",
  (flags) => {
    test("every source matches, also with other line ends and with an edited comment", () => {
      for (const path of ["src/main.c", "src/shapes.c", "src/shapes.h", "src/start.s"]) {
        const check = checker(flags, undefined, path);
        expect([
          check(),
          check((text) => text.replaceAll("\n", "\r\n")),
          check((text) => `${text}// é`),
        ]).toEqual([null, null, null]);
      }
    });

    test("a line added or taken out, a shorter file and another file do not", () => {
      const check = checker(flags, undefined, "src/main.c");
      expect(check((text) => `\n${text}`)).toMatch(/has \w+ declared on line \d+, and it is not there/);
      expect(check((text) => text.replace("  report(rest);\n", ""))).toMatch(/line/);
      expect(check((text) => text.replace("  total += relay", "\n  total += relay"))).toMatch(/line 5\d/);
      expect(check(() => gcc.read("src/shapes.c"))).toMatch(
        /It has 33 lines, and the program has code from line 5\d/,
      );
    });
  },
);

test("names that a macro makes are not taken for a mismatch", () => {
  gcc.write("src/names.h", "#define handler(name) int name##_handler(void)\n#define ENTRY main\n");
  gcc.write(
    "src/macros.c",
    '#include "names.h"\n#define counter(n) int n##_count\ncounter(a);\nhandler(b) {\n\treturn a_count;\n}\nint ENTRY(void) { return b_handler(); }\n',
  );
  expect(checker("-O0 -g", "src/macros.c", "src/macros.c")()).toBeNull();
});

test("a checksum, as Clang records one, shows any edit", () => {
  const text = "int one;\n";
  gcc.write("src/summed.c", text);
  const sum = createHash("md5").update(text).digest("hex");
  // GNU as writes the 16 bytes as a number, low byte first.
  const written = sum.match(/../g).reverse().join("");
  gcc.write(
    "src/summed.s",
    `.file 0 "${gcc.folder}" "src/summed.c" md5 0x${written}\n.file 1 "src/summed.c" md5 0x${written}\n.globl main\nmain: .loc 1 1\njr $ra\n`,
  );
  const check = checker("-gdwarf-5", "src/summed.s", "src/summed.c");
  expect([check(), check(() => "int one;\r\n"), check(() => "int two;\n")]).toEqual([
    null,
    null,
    expect.stringContaining("checksum"),
  ]);
});

test("a file goes with the path that ends most like its own", () => {
  const paths = ["/home/a/game/src/util.c", "/home/a/game/lib/util.c", "C:/sdk/Main.c"];
  const best = (path) => bestByPath(paths, path, (each) => each);
  expect([best("copy/lib/util.c"), best("util.c").length, best("..\\main.c"), best("other.c")]).toEqual([
    [paths[1]],
    2,
    [paths[2]],
    [],
  ]);
});
