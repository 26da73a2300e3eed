/** The library is also called from plain JavaScript, where a slip in an option would otherwise pass unseen. */

/** A wrong option or a refused file. The message names the cause, and nothing has changed. */
export class OptionError extends RangeError {
  override name = "OptionError";
}

/** Gives the value in its usual spelling, or throws an `OptionError`. */
export type Check<Value = unknown> = (value: unknown, name: string) => Value;

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "a list" : "an object";
}

export function mustBe(name: string, wanted: string, value: unknown): OptionError {
  return new OptionError(`${name} must be ${wanted}, not ${describe(value)}.`);
}

/** Unlike `instanceof`, this knows the arrays of another realm, such as a test runner's. */
export function isBytes(value: unknown): value is Uint8Array {
  return Object.prototype.toString.call(value) === "[object Uint8Array]";
}

export function ofType(type: "string" | "boolean" | "object" | "function"): Check {
  return (value, name) => {
    if (typeof value === type && value !== null) return value;
    throw mustBe(
      name,
      { object: "an object", boolean: "true or false" }[type as string] ?? `a ${type}`,
      value,
    );
  };
}

export function whole(lowest: number, highest = Number.MAX_SAFE_INTEGER): Check<number> {
  return (value, name) => {
    if (Number.isInteger(value) && (value as number) >= lowest && (value as number) <= highest)
      return value as number;
    const limit = highest > 0xffff ? `0x${highest.toString(16).toUpperCase()}` : highest;
    const range = highest === Number.MAX_SAFE_INTEGER ? `of ${lowest} or more` : `from ${lowest} to ${limit}`;
    throw mustBe(name, `a whole number ${range}`, value);
  };
}

export const amount: Check<number> = (value, name) => {
  if (Number.isFinite(value) && (value as number) >= 0) return value as number;
  throw mustBe(name, "a number of 0 or more", value);
};

/** JavaScript's bit operators give a word with its top bit set as a negative number. */
export const word: Check<number> = (value, name) =>
  whole(0, 0xffffffff)(
    typeof value === "number" && value < 0 && (value | 0) === value ? value >>> 0 : value,
    name,
  );

/** In any letter case, and a number also as its digits. */
export function oneOf<Choice extends string | number>(choices: readonly Choice[]): Check<Choice> {
  return (value, name) => {
    const spelling = typeof value === "object" ? null : String(value).toLowerCase();
    const chosen = choices.find((choice) => String(choice).toLowerCase() === spelling);
    if (chosen === undefined) throw mustBe(name, `one of ${choices.join(", ")}`, value);
    return chosen;
  };
}

export function listOf<Item>(check: Check<Item>): Check<Item[]> {
  return (value, name) =>
    Array.isArray(value)
      ? value.map((item, index) => check(item, `${name}[${index}]`))
      : [check(value, name)];
}

/** A copy, of a string as UTF-8. */
export const textBytes: Check<Uint8Array> = (value, name) => {
  if (typeof value === "string") return new TextEncoder().encode(value);
  if (isBytes(value)) return new Uint8Array(value);
  throw mustBe(name, "a string or a Uint8Array", value);
};

/** A checked copy, without the options that are undefined. `hints` says what to do in place of some unknown ones. */
export function checkOptions<Options extends object>(
  caller: string,
  options: Options,
  checks: Readonly<Record<string, Check>>,
  hints: Readonly<Record<string, string>> = {},
): Options {
  if (typeof options !== "object" || options === null || Array.isArray(options) || isBytes(options))
    throw new OptionError(
      `${caller} takes its options as an object, such as { ${Object.keys(checks)[0]}: … }.`,
    );
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const checked = given.map(([name, value]) => {
    if (Object.hasOwn(checks, name)) return [name, checks[name](value, name)];
    const known = Object.keys(checks);
    const meant = known.find((each) => each.toLowerCase() === name.toLowerCase().replace(/[-_]/g, ""));
    const help = meant ? `Did you mean ${meant}?` : `It has ${known.join(", ")}.`;
    throw new OptionError(
      `${caller} has no option "${name}". ${Object.hasOwn(hints, name) ? hints[name] : help}`,
    );
  });
  return Object.fromEntries(checked);
}
