import { Fatal, Fault, printable, quote, suggestion } from "../diagnostics.ts";
import { AT } from "../encoding.ts";
import { outermost } from "../place.ts";
import { generalRegister, isAnyRegister } from "../registers.ts";
import { DATA_DIRECTIVES } from "./data-directives.ts";
import { refusePic } from "./expression.ts";
import { LAYOUT_DIRECTIVES } from "./layout-directives.ts";
import { type Directive, Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { restOf, type Word } from "./source.ts";
import type { Token } from "./tokens.ts";

/** These speak to a linker or a debugger, and a raw image has neither. */
const IGNORED_DIRECTIVES = `.globl .global .local .weak .extern .hidden .protected .internal .ent .aent .end
  .type .size .frame .mask .fmask .file .loc .ident .func .endfunc .insn .option .nan .gnu_attribute
  .list .nolist .title .sbttl .eject .psize .print .abicalls .stabs .stabn .stabd`.split(/\s+/);

/** `.set` options that change nothing here. */
const IDLE_OPTIONS =
  "mips0 mips1 arch=r2000 arch=r3000 arch=mips1 arch=default nomips16 nomicromips volatile novolatile move nomove bopt nobopt softfloat hardfloat".split(
    " ",
  );

const OTHER_CPU = /^(?:mips\d|arch=)/;

const PIC_DIRECTIVES = [".cpload", ".cprestore", ".cpadd", ".gpword"];

const OPTIONS = new Map<string, (code: Pass["code"]) => unknown>([
  ["reorder", ({ modes }) => Object.assign(modes, { reorder: true })],
  ["noreorder", ({ modes }) => Object.assign(modes, { reorder: false })],
  ["macro", ({ modes }) => Object.assign(modes, { macro: true })],
  ["nomacro", ({ modes }) => Object.assign(modes, { macro: false })],
  ["at", ({ modes }) => Object.assign(modes, { at: AT })],
  ["noat", ({ modes }) => Object.assign(modes, { at: undefined })],
  ["push", ({ modes, savedModes }) => savedModes.push({ ...modes })],
  [
    "pop",
    (code) => {
      const saved = code.savedModes.pop();
      if (!saved) throw new Fault("'.set pop' has no '.set push' before it");
      code.modes = saved;
    },
  ],
]);

function setOption({ code, statement }: Pass, operands: Operands): void {
  const option = restOf(statement).toLowerCase().replace(/\s/g, "");
  const apply = OPTIONS.get(option);
  const at = option.startsWith("at=") ? generalRegister(option.slice(3)) : undefined;
  if (apply) apply(code);
  else if (at !== undefined) code.modes.at = at || undefined;
  else if (OTHER_CPU.test(option) && !IDLE_OPTIONS.includes(option)) {
    throw new Fault(
      `the PlayStation's CPU is MIPS I, so ${quote(option)} is not supported`,
      operands.span(0),
    );
  } else if (!IDLE_OPTIONS.includes(option)) {
    throw new Fault(
      `unknown '.set' option ${quote(option)}${suggestion(option, OPTIONS.keys())}`,
      operands.span(0),
    );
  }
}

function checkModule({ statement }: Pass): void {
  const option = restOf(statement).toLowerCase().replace(/\s/g, "");
  if (!OTHER_CPU.test(option) || IDLE_OPTIONS.includes(option)) return;
  throw new Fatal(
    `this was compiled for ${quote(option)}, and the PlayStation's CPU is MIPS I; compile with -march=r3000 -mfp32 -mno-abicalls -fno-pic`,
  );
}

type Binding = "variable" | "fixed" | "formula";

function nameRegister(pass: Pass, name: Word, spelling: string): void {
  const { registerAliases, builtInRegisters } = pass.symbols;
  const register = registerAliases.get(spelling) ?? spelling;
  registerAliases.set(name.text, register);
  const early = builtInRegisters.get(name.text);
  if (!early || early.bank.get(register.toLowerCase()) === early.register) return;
  const { file, line } = outermost(early.user);
  pass.warn(
    `${quote(name.text)} is set too late for ${file}:${line}, where it means register ${early.register}`,
    name,
  );
}

export function assign(pass: Pass, name: Word, tokens: readonly Token[], binding: Binding): void {
  const { symbols, statement } = pass;
  const operands = new Operands(pass, [tokens]);
  if (name.text === ".") LAYOUT_DIRECTIVES[".org"](pass, operands);
  else if (operands.isRegister(0) || isAnyRegister(operands.text(0)))
    nameRegister(pass, name, operands.text(0));
  else {
    const value = pass.valueFor(name.text, tokens);
    const role = binding === "variable" ? binding : "fixed";
    symbols.registerAliases.delete(name.text);
    symbols.define(name, { role, statement, value, formula: binding === "formula" ? tokens : undefined });
  }
}

function assigning(binding: Binding): Directive {
  return (pass, operands) => {
    operands.expect(2, 2, "name, value");
    assign(pass, operands.name(0), operands.tokens(1), binding);
  };
}

const equate = assigning("variable");

function messageOf({ statement }: Pass, operands: Operands): string {
  return operands.length > 0 ? printable(operands.string(0)) : `reached ${quote(statement.keyword)}`;
}

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  Object.entries<Directive>({
    ...DATA_DIRECTIVES,
    ...LAYOUT_DIRECTIVES,
    ...Object.fromEntries(IGNORED_DIRECTIVES.map((name) => [name, () => {}])),
    ".set": (pass, operands) => (operands.length > 1 ? equate : setOption)(pass, operands),
    ...Object.fromEntries(PIC_DIRECTIVES.map((name) => [name, refusePic])),
    ".module": checkModule,
    ".equ": equate,
    ".equiv": assigning("fixed"),
    ".eqv": assigning("formula"),
    ".err": (pass, operands) => pass.error(messageOf(pass, operands)),
    ".error": (pass, operands) => pass.error(messageOf(pass, operands)),
    ".warning": (pass, operands) => pass.warn(messageOf(pass, operands)),
  }),
);
