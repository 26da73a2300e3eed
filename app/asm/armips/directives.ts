import { Fatal, Fault, printable, quote } from "../diagnostics.ts";
import { DATA_DIRECTIVES } from "./data-directives.ts";
import { LAYOUT_DIRECTIVES, PLACING_DIRECTIVES } from "./layout-directives.ts";
import { aliased, type Handler } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { FUNCTION_NAMES } from "./scope.ts";
import { splitAtCommas, textOf } from "./tokens.ts";
import { toText } from "./values.ts";

function switching(name: keyof Pass["switches"]): Handler {
  return ({ switches }, operands) => {
    const setting = textOf(operands.all).toLowerCase().replaceAll('"', "");
    if (setting !== "on" && setting !== "off") throw new Fault(`'.${name}' takes 'on' or 'off'`);
    switches[name] = setting === "on";
  };
}

const LONGEST_MESSAGE = 1000;

function saying(say: (pass: Pass, message: string) => void): Handler {
  return (pass, operands) => {
    operands.expect(1, 1, '"message"');
    const message = operands.value(0);
    if (message !== undefined) say(pass, printable(toText(message).slice(0, LONGEST_MESSAGE)));
  };
}

const defineLabel: Handler = ({ names, statement, switches }, operands) => {
  operands.expect(2, 2, "name, value");
  names.defineLabel(operands.name(0), { place: statement, value: operands.integer(1), listed: switches.sym });
};

const defineFunction: Handler = ({ functions }, operands) => {
  operands.expect(2, 2, "name(parameters), expression");
  const [name, open, ...rest] = operands.tokens(0);
  const parameters = splitAtCommas(rest.slice(0, -1));
  const areNames = parameters.every((tokens) => tokens.length === 1 && tokens[0].kind === "name");
  if (name.kind !== "name" || open?.key !== "(" || rest.at(-1)?.key !== ")" || !areNames)
    throw new Fault("expected a name and its parameters, such as 'twice(n)'", operands.span(0));
  if (functions.has(name.key) || FUNCTION_NAMES.includes(name.key))
    throw new Fault(`there is already a function ${quote(name.text)}`, name);
  functions.set(name.key, { parameters: parameters.map(([{ key }]) => key), body: operands.tokens(1) });
};

/** What armips has and we lack. Nothing after one of these would make sense. */
export const REFUSED_DIRECTIVES = aliased({
  ".ps2 .psp .n64 .rsp .gba .nds .3ds .arm.big .arm.little .saturn .32x .arm .thumb": (_, { keyword }) => {
    throw new Fatal(
      `${quote(keyword)} makes this armips source for another machine; only '.psx' is supported`,
    );
  },
  ".importobj .importlib .loadelf": (_, { keyword }) => {
    throw new Fatal(
      `${quote(keyword)} needs a linker, which pioscope lacks; build with armips, and open what it makes`,
    );
  },
});

export const DIRECTIVES: ReadonlyMap<string, Handler> = new Map([
  ...DATA_DIRECTIVES,
  ...PLACING_DIRECTIVES,
  ...LAYOUT_DIRECTIVES,
  ...aliased({
    ".psx .endfunc .endfunction": (_, operands) => operands.expect(0),
    ".func .function": (pass, operands) => {
      operands.expect(1, 1, "name");
      pass.defineLabel(operands.name(0));
    },
    ".definelabel .definedatalabel": defineLabel,
    ".expfunc": defineFunction,
    ".error": saying((pass, message) => pass.error(message)),
    ".warning": saying((pass, message) => pass.warn(message)),
    ".notice": saying(({ report, statement }, message) => report.add("note", message, statement)),
    ".erroronwarning": switching("erroronwarning"),
    ".relativeinclude": switching("relativeinclude"),
    ".nocash": switching("nocash"),
    ".sym": switching("sym"),
    ".resetdelay": ({ code }) => code.forgetLoad(),
    ".fixloaddelay": ({ code }) => {
      code.fixRequested = true;
    },
  }),
]);
