import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const HAS_GCC = spawnSync("mipsel-linux-gnu-gcc", ["--version"]).status === 0;
export const NO_GCC = "Debian's gcc-mipsel-linux-gnu is not installed";

const TARGET =
  "-march=r3000 -msoft-float -mno-abicalls -fno-pic -G0 -ffreestanding -fno-stack-protector -nostdlib -static -no-pie";
const LINK = "-ffunction-sections -Wl,--gc-sections,--build-id=none,-T,link.ld";

/** A scratch folder in which Debian's gcc builds the programs of `testing/c`, which lie in its `src`. */
export class CWorkshop {
  readonly folder = mkdtempSync(join(tmpdir(), "pioscope-c-"));
  private readonly built = new Map<string, string>();

  constructor() {
    cpSync(new URL("c", import.meta.url), join(this.folder, "src"), { recursive: true });
  }

  write(name: string, text: string | Uint8Array) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
    return join(this.folder, name);
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), "utf8");
  }

  tool(name: string, args: string[], input?: string) {
    return execFileSync(`mipsel-linux-gnu-${name}`, args, {
      cwd: this.folder,
      encoding: "utf8",
      input,
      stdio: "pipe",
    });
  }

  /** `sections` is a linker script's statements for the code. */
  build(flags: string, sources = "src/main.c src/shapes.c", sections = ". = 0x80010000;") {
    const key = `${flags} ${sources} ${sections}`;
    const path = this.built.get(key) ?? join(this.folder, `${this.built.size}.elf`);
    if (!this.built.has(key)) {
      const rest = ".text : { *(.text.start) *(.text*) } .data : { *(.rodata* .data*) } .bss : { *(.bss*) }";
      this.write(
        "link.ld",
        `ENTRY(_start) SECTIONS { ${sections} ${rest} /DISCARD/ : { *(.reginfo .MIPS.abiflags) } }`,
      );
      this.tool("gcc", [...`${TARGET} ${LINK} ${flags} src/start.s ${sources}`.split(" "), "-o", path]);
      this.built.set(key, path);
    }
    return { path, bytes: new Uint8Array(readFileSync(path)) };
  }

  remove() {
    rmSync(this.folder, { recursive: true });
  }
}
