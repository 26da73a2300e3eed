import { Conditionals } from "../conditionals.ts";
import { Fatal, Fault, quote, suggestion } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { outermost } from "../place.ts";
import { CONDITIONALS, stepConditional } from "./conditionals.ts";
import { amount } from "./data-directives.ts";
import { assign, DIRECTIVES } from "./directives.ts";
import { bindArguments, defineMacro, type Macro, splitArguments, substitute, unquote } from "./macros.ts";
import { Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { MNEMONICS } from "./pseudo.ts";
import { parseSource, restOf, type SourceFile, type Statement } from "./source.ts";
import { operandsOf } from "./tokens.ts";

/** Each directive that opens a block, and the one that closes it. */
const BLOCKS = new Map([
  [".macro", ".endm"],
  [".rept", ".endr"],
  [".irp", ".endr"],
  [".irpc", ".endr"],
]);

export const DIRECTIVE_NAMES = [
  ...DIRECTIVES.keys(),
  ...CONDITIONALS,
  ...BLOCKS.keys(),
  ".include",
  ".endm",
  ".endr",
  ".exitm",
  ".purgem",
];

const ASSIGNMENT = /\s*=/y;

/** Walks the source: includes, conditionals, macros and repeats. */
export class Reader {
  private readonly conditionals = new Conditionals();
  private readonly macros = new Map<string, Macro>();
  private calls = 0;
  private includeDepth = 0;
  private macroDepth = 0;
  private exiting = false;

  constructor(private readonly pass: Pass) {}

  readFile({ statements, remarks }: SourceFile): void {
    for (const { severity, message, at } of remarks) this.pass.report.add(severity, message, at);
    this.pass.budget.foresee(statements.length);
    this.pass.budget.spend(remarks.length, 0);
    this.read(statements);
  }

  private include(operands: Operands): void {
    operands.expect(1);
    const [name, span] = [operands.string(0), operands.span(0)];
    const { files, statement } = this.pass;
    if (this.includeDepth === LIMITS.includeDepth) {
      throw new Fatal(
        `includes are nested more than ${LIMITS.includeDepth} deep; does ${quote(name)} include itself?`,
        span,
      );
    }
    const source = parseSource(files.text(name, statement.file, span));
    this.includeDepth++;
    this.readFile(source);
    this.includeDepth--;
  }

  private read(statements: readonly Statement[]): void {
    const { pass, conditionals } = this;
    const depth = conditionals.depth;
    for (let index = 0; index < statements.length && !this.exiting; index++) {
      const statement = statements[index];
      pass.statement = statement;
      pass.budget.spend(1, statement.text.length);
      try {
        const isLive = !conditionals.skipping;
        if (isLive) for (const label of statement.labels) pass.defineLabel(label);
        if (CONDITIONALS.has(statement.keyword)) stepConditional(conditionals, pass);
        else if (isLive && BLOCKS.has(statement.keyword)) {
          const start = index + 1;
          index = this.endOfBlock(statements, index);
          this.block(statements.slice(start, index), statements[index]);
        } else if (isLive) this.execute(statement);
      } catch (fault) {
        if (!(fault instanceof Fault) || fault instanceof Fatal) throw fault;
        pass.error(fault.message, fault.span);
      }
    }
    conditionals.closeTo(depth, this.exiting ? undefined : pass.report);
  }

  private endOfBlock(statements: readonly Statement[], start: number): number {
    const opener = statements[start].keyword;
    const closer = BLOCKS.get(opener);
    for (let index = start + 1, depth = 1; index < statements.length; index++) {
      const { keyword } = statements[index];
      if (BLOCKS.get(keyword) === closer) depth++;
      if (keyword === closer && --depth === 0) return index;
    }
    throw new Fatal(`this ${quote(opener)} has no '${closer}'`);
  }

  private block(body: Statement[], closer: Statement): void {
    const { pass } = this;
    const { statement } = pass;
    pass.budget.spend(body.length, 0);
    // A label on the closing line belongs to the body.
    if (closer.labels.length > 0) {
      const text = closer.text.slice(0, closer.head.start);
      body.push({ ...closer, text, keyword: "", head: { text: "", start: text.length, end: text.length } });
    }
    if (statement.keyword === ".macro") {
      const macro = defineMacro(restOf(statement), body);
      const key = macro.name.toLowerCase();
      if (this.macros.has(key))
        throw new Fault(`macro ${quote(macro.name)} is already defined; '.purgem' removes a macro`);
      this.macros.set(key, macro);
    } else if (statement.keyword === ".rept") {
      const operands = new Operands(pass);
      operands.expect(1);
      const times = body.length > 0 ? amount(pass, operands, 0) : 0;
      pass.budget.foresee(times * body.length);
      this.expand(times, () => body);
    } else {
      const [name, ...list] = splitArguments(restOf(statement)).map(({ text }) => unquote(text));
      if (!name) throw new Fault(`${quote(statement.keyword)} needs a name and then its values`);
      const values = statement.keyword === ".irpc" ? [...list.join("")] : list;
      this.expand(values.length || 1, (round) =>
        this.substituted(body, new Map([[name, values[round] ?? ""]])),
      );
    }
  }

  private substituted(
    body: readonly Statement[],
    values: Map<string, string>,
    call?: Statement["call"],
  ): Statement[] {
    values.set("@", `${this.calls}`);
    return substitute(body, values, call, (characters) => this.pass.budget.spend(0, characters));
  }

  private expand(times: number, bodyOf: (round: number) => readonly Statement[]): void {
    if (this.macroDepth === LIMITS.macroDepth) {
      throw new Fatal(
        `macros and repeats are nested more than ${LIMITS.macroDepth} deep; does a macro call itself without end?`,
      );
    }
    this.macroDepth++;
    for (let round = 0; round < times && !this.exiting; round++) this.read(bodyOf(round));
    this.macroDepth--;
    this.exiting = false;
  }

  private execute(statement: Statement): void {
    const { pass } = this;
    const { keyword, head, text } = statement;
    if (!keyword) {
      const stray = restOf(statement);
      if (stray) throw new Fault(`expected an instruction, a directive or a label, not ${quote(stray)}`);
      return;
    }
    ASSIGNMENT.lastIndex = head.end;
    if (ASSIGNMENT.test(text)) {
      const [[sign, ...tokens], extra] = operandsOf(statement);
      if (extra || tokens.length === 0) throw new Fault(`expected one value after ${quote(sign.text)}`);
      assign(pass, head, tokens, sign.text === "==" ? "formula" : "variable");
      return;
    }
    const macro = this.macros.get(keyword);
    const assemble = MNEMONICS.get(keyword);
    const directive = DIRECTIVES.get(keyword);
    if (macro) {
      pass.budget.spend(0, macro.parameters.length);
      const values = bindArguments(macro, restOf(statement));
      const body = this.substituted(macro.body, values, { macro: macro.name, site: outermost(statement) });
      this.calls++;
      this.expand(1, () => body);
    } else if (assemble) pass.code.statement(() => assemble(pass.code, new Operands(pass)));
    else if (directive) directive(pass, new Operands(pass));
    else if (keyword === ".include") this.include(new Operands(pass));
    else if (keyword === ".exitm" && this.macroDepth > 0) this.exiting = true;
    else if (keyword === ".purgem") {
      const name = new Operands(pass).name(0);
      if (!this.macros.delete(name.text.toLowerCase()))
        throw new Fault(`there is no macro ${quote(name.text)}`, name);
    } else if (!keyword.startsWith(".cfi_")) throw new Fault(() => this.describeUnknown(statement), head);
  }

  private describeUnknown(statement: Statement): string {
    const { keyword, head } = statement;
    const name = quote(head.text);
    if (keyword === ".endr") return `${name} has no '.rept', '.irp' or '.irpc' before it`;
    if (keyword === ".endm" || keyword === ".exitm") return `${name} is outside any macro`;
    if (this.macros.has(keyword)) return `macro ${name} is used before it is defined`;
    const rest = restOf(statement);
    let hint = suggestion(head.text, [...this.macros.keys(), ...MNEMONICS.keys(), ...DIRECTIVE_NAMES]);
    if (statement.suspicion && !statement.call) hint = "";
    else if (/^\.?equ\s/i.test(rest)) hint = `; a constant is written ${quote(`${head.text} = value`)}`;
    else if (!hint && !rest && keyword[0] !== ".") hint = "; a label needs a ':' after it";
    return `unknown ${keyword[0] === "." ? "directive" : "instruction"} ${name}${hint}`;
  }
}
