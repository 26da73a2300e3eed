import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach } from "vitest";

/** Debian's mipsel binutils in a scratch folder. Without them, the calling file's tests are skipped. */
export function withGnuTools() {
  const isInstalled = spawnSync("mipsel-linux-gnu-as", ["--version"]).status === 0;
  const folder = mkdtempSync(join(tmpdir(), "pioscope-gnu-"));
  beforeEach(({ skip }) => skip(!isInstalled, "Debian's binutils-mipsel-linux-gnu is not installed"));
  afterAll(() => rmSync(folder, { recursive: true }));

  function run(tool: string, args: string, files: Record<string, string | ArrayBufferView> = {}): string {
    for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
    const options = { cwd: folder, stdio: "pipe", encoding: "utf8", maxBuffer: 2 ** 26 };
    return execFileSync(`mipsel-linux-gnu-${tool}`, args.split(" "), options);
  }

  /** The raw image of `source`, laid out by the linker-script statements in `sections`. */
  function build(source: string, sections: string, files = {}, flags = ""): Buffer {
    // -O1 adds the nops that `.set reorder` needs, and moves nothing into delay slots.
    run("as", `-march=r3000 -G0 -non_shared -O1 -W a.s -o a.o ${flags}`.trim(), {
      ...files,
      "a.s": `${source}\n`,
    });
    run("ld", "--no-check-sections -T a.ld a.o -o a.elf", {
      "a.ld": `SECTIONS { ${sections} /DISCARD/ : { *(*) } }`,
    });
    run("objcopy", "-O binary a.elf a.bin");
    return readFileSync(join(folder, "a.bin"));
  }

  /** Laid out as our assembler lays out sections, with `_gp` as in ld's own script. */
  function buildFlat(source: string, flags = "", externals = ""): Buffer {
    const group = (name: string, more = "") =>
      `.${name} ALIGN(16) : SUBALIGN(16) { *(.${name} .${name}.*) ${more} }`;
    const small = `_gp = ALIGN(16) + 0x7ff0; ${group("sdata")} ${group("sbss", "*(.scommon)")}`;
    const large = ["text", "rodata", "data"].map((name) => group(name)).join(" ");
    return build(
      source,
      `${externals} . = 0x1f000000; ${large} ${small} ${group("bss", "*(COMMON)")}`,
      {},
      flags,
    );
  }

  return { run, build, buildFlat };
}
