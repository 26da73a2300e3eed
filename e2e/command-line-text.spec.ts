import { expect } from "@playwright/test";
import { cart, OPEN_REDUX_PORTS } from "./support/carts.ts";
import { HAS_SCRIPT, oneLine, test } from "./support/command.ts";

test.describe("numbers and names", () => {
  test("a register's value is hex as the page prints it, or with any mark", ({ shell }) => {
    for (const [value, com] of [
      ["00070777", "00001125"],
      ["70777h", "$1125"],
      ["460663", "0X1125"],
    ]) {
      const { stdout, stderr } = shell.pioscope("timing", value, "--com", com, "--json");
      expect({ ...JSON.parse(stdout), stderr }).toMatchObject({
        delaySize: "0x00070777",
        comDelay: "0x00001125",
        stderr: "",
      });
    }
  });

  test("eight other digits stay decimal, and one line says so, but not for a count", ({ shell }) => {
    const dumps = ["--dump", "80010000:1", "--dump", "1FC00000:2h", "--dump", "00000100:00000010"];
    const { stdout, stderr } = shell.pioscope("run", "--json", "--cycles", "10000000", ...dumps);
    expect(stderr).toEqual(oneLine(/80010000 is read as decimal.*0x80010000/));
    expect(JSON.parse(stdout).dumps.map(({ address, hex }) => [address, hex.length / 2])).toEqual([
      ["0x04C4DB10", 1],
      ["0x1FC00000", 2],
      ["0x00000100", 10],
    ]);
  });

  test("asm reads them the same way", ({ shell }) => {
    const flags = ["--base", "BFC00000", "-D", "N=00000100", "--pad", "$C", "--fill", "A5h"];
    shell.pioscope("asm", shell.write("a.s", "here: .word here, N"), "-o", "a.bin", ...flags);
    expect(shell.read("a.bin").toString("hex")).toBe("0000c0bf00010000a5a5a5a5");
  });

  test("a named value is read in any letter case", ({ shell }) => {
    const report = (flags: string) => shell.pioscope("run", "--json", "--until", "PSX>", ...flags.split(" "));
    const names = "--board dtl-h2000 --cart-type xplorer --flash sst29ee020 --video pal --cart-switch off";
    const more = "--redux-ports always --duart none --input-channel atcons --trace-devices exp1";
    const plain = report(`${names} ${more} --dip 5 --part-access 90 --rom-width 16`);
    const shouted = `${names} ${more}`.replace(/ (?!--)\S+/g, (value) => value.toUpperCase());
    expect(plain.status).toBe(0);
    expect(report(`${shouted} --dip 05h --part-access $5A --rom-width 10h`).stdout).toBe(plain.stdout);
  });
});

test.describe("a guest's escape sequences", () => {
  const SENT = "\x1b[31mred\x1b[0m\x1b[2D\x1b]0;title\x07\x1b]52;c;QQ==\x1b\\\x1b[6n\x05\xc2\x9b6n\x9dend";
  const stores = [...SENT].map((char) => `li $t0, ${char.charCodeAt(0)}; sb $t0, REDUX_PUTCHAR`);
  const ROM = cart(`${OPEN_REDUX_PORTS}\n${stores.join("\n")}\nsh $zero, REDUX_EXIT`).bytes;
  const RUN = "pioscope run --cart a.rom --input x";

  test("reach a terminal only as colour and cursor movement", ({ shell }) => {
    test.skip(!HAS_SCRIPT, "It needs util-linux's script.");
    shell.write("a.rom", ROM);
    const onTerminal = (call: string) => shell.bash(`SHELL=$BASH script -qec '${call}' /dev/null`).stdout;
    const shown = onTerminal(RUN);
    expect(shown.slice(shown.indexOf("\x1b"))).toBe("\x1b[31mred\x1b[0m\x1b[2D\ufffdend\r\n");
    const json = onTerminal(`${RUN} --json`);
    expect(json.replaceAll("\r\n", "")).not.toMatch(/\p{Cc}/u);
    expect(JSON.parse(json).tty.redux).toBe(SENT);
  });

  test("reach a pipe or a file as they are", ({ shell }) => {
    shell.write("a.rom", ROM);
    shell.bash(`${RUN} > direct; ${RUN} | cat > piped`);
    for (const name of ["direct", "piped"]) expect(shell.read(name).toString("latin1")).toContain(SENT);
  });
});
