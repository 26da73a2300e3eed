/** What a script can see of the built command, as lists of names. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { patched, sampleBios, sampleCart, sampleElf, sampleExe } from "../../app/testing/sample-files.ts";
import { cart, OPEN_REDUX_PORTS } from "./carts.ts";
import { ROOT, type Shell } from "./command.ts";

/** Fields whose values scripts match on too. */
const NAMED = /(^|\.)(stop|kind|format|state|figure|code)$|ields\[\]\.id$|phases\..*name$/;

/** Each path with its type, such as "tty.duartA: string" and "dumps[].hex: string". */
function fieldsOf(value: unknown, path = ""): string[] {
  if (Array.isArray(value))
    return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value === "object" && value !== null)
    return Object.entries(value).flatMap(([name, item]) => fieldsOf(item, path ? `${path}.${name}` : name));
  return [`${path}: ${NAMED.test(path) || value === null ? JSON.stringify(value) : typeof value}`];
}

function jsonFields(shell: Shell, ...calls: string[]) {
  return calls.flatMap((call) => fieldsOf(JSON.parse(shell.pioscope(...call.split(" "), "--json").stdout)));
}

/** Each spelling of each option, whether it takes a value, and each value that it lists. */
function optionsOf(help: string) {
  return help.split(/\n(?= {2}-|\S)/).flatMap((entry) => {
    const [, flags, value] = /^ {2}((?:-\w, )?--[\w-]+)( <)?/.exec(entry) ?? [];
    const choices = /choices:([^)]*)/.exec(entry)?.[1].matchAll(/"(.*?)"/g) ?? [];
    const values = [value ? " VALUE" : "", ...[...choices].map(([, name]) => ` ${name}`)];
    return flags?.split(", ").flatMap((flag) => values.map((text) => flag + text)) ?? [];
  });
}

export const OBSERVERS = {
  "commands and options": (shell: Shell) => {
    const help = shell.pioscope("--help").stdout;
    const commands = [...help.split("Commands:")[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
    const own = (command: string) =>
      optionsOf(shell.pioscope(command, "--help").stdout).map((option) => `${command} ${option}`);
    return [...commands, ...optionsOf(help), ...commands.filter((name) => name !== "help").flatMap(own)];
  },

  "fields of run": (shell: Shell) => {
    const hooks = [`${OPEN_REDUX_PORTS}; sh $zero, REDUX_EXIT`, `${OPEN_REDUX_PORTS}; sb $zero, REDUX_BREAK`];
    const carts = [...hooks, "sw $zero, RAM_SIZE"].map((hook, n) =>
      shell.write(`${n}.rom`, cart(hook).bytes),
    );
    const calls = [
      "--until PSX>",
      "--cycles 9 --dump 0x1F801024:4",
      ...carts.map((name) => `--cart ${name}`),
    ];
    return jsonFields(shell, ...calls.map((flags) => `run ${flags} --input x`));
  },

  "fields of inspect": (shell: Shell) => {
    const files = {
      "typo.rom": patched(sampleCart(), { 137: "c" }),
      "hook.rom": cart("").bytes,
      "bios.bin": sampleBios(),
      "two.zip": zipSync({ "a.exe": sampleExe(), "a.sym": Buffer.from("80010000 main\n") }),
      "a.elf": sampleElf(),
      "a.sym": "80010000 00000010 T main\n",
      "a.s": ".set noreorder\nstart: addiu $t0, $zero, 1\njr $ra\nnop\n",
      "a.mcr": patched(new Uint8Array(0x20000), { 0: "MC", 127: 0x0e }),
      "a.cue": 'FILE "a.bin" BINARY\nTRACK 01 AUDIO\nINDEX 01 00:00:00\n',
      "a.pioscope": readFileSync(join(ROOT, "e2e/samples/workspace-1.pioscope")),
    };
    shell.write("a.bin", new Uint8Array(2352 * 20));
    return Object.entries(files).flatMap(([name, contents]) =>
      jsonFields(shell, `inspect ${shell.write(name, contents)}`).map((field) => `${name} ${field}`),
    );
  },

  "fields of timing": (shell: Shell) => {
    const figures = ["access", "write-pulse", "float", "output-enable", "setup", "hold", "strobe-high"];
    const part = figures.map((figure) => `--part-${figure} 20`).join(" ");
    return jsonFields(shell, "timing 0x0013243F", `timing 0x0013243F ${part}`);
  },

  "CSV columns and VCD wires": (shell: Shell) => {
    const devices = ["--trace-devices", "exp1,exp2,exp3,bios,spu,cdrom"];
    for (const name of ["t.csv", "t.vcd"])
      shell.pioscope("run", "--cycles", "500", "--trace", name, "--trace-clock", ...devices);
    const columns = `${shell.read("t.csv")}`.split("\n")[0].split(",");
    const wires = `${shell.read("t.vcd")}`.matchAll(
      /\$(scope module \S+|var wire \d+) (?:\S+ (.*?) )?\$end/g,
    );
    return [
      ...columns.map((name, place) => `column ${place + 1}: ${name}`),
      ...[...wires].map(([, kind, name]) => (name ? `${kind} ${name}` : kind)),
    ];
  },
};
