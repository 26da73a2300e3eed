import { Conditionals } from "../conditionals.ts";
import { Fatal, Fault, quote, suggestion } from "../diagnostics.ts";
import type { TextFile } from "../files.ts";
import { LIMITS } from "../limits.ts";
import { textOperand } from "./data-directives.ts";
import { DIRECTIVES, REFUSED_DIRECTIVES } from "./directives.ts";
import { SINGLE_INSTRUCTIONS } from "./instructions.ts";
import { PLACING_DIRECTIVES } from "./layout-directives.ts";
import { equOf, Macro } from "./macros.ts";
import { type Handler, Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { PSEUDO_ARITHMETIC } from "./pseudo-arithmetic.ts";
import { PSEUDO_LOADS } from "./pseudo-loads.ts";
import { keywordOf, labelsEnd, type Statement, statementsOf, type Token } from "./tokens.ts";

export const MNEMONICS: ReadonlyMap<string, Handler> = new Map(
  Object.entries({ ...SINGLE_INSTRUCTIONS, ...PSEUDO_LOADS, ...PSEUDO_ARITHMETIC }),
);

const CONDITIONALS = new Set(".if .ifdef .ifndef .elseif .elseifdef .elseifndef .else .endif".split(" "));
const LABEL_DIRECTIVES = new Set([".func", ".function", ".definelabel", ".definedatalabel"]);

export const DIRECTIVE_NAMES = [...DIRECTIVES.keys(), ...CONDITIONALS, ".include", ".macro", ".endmacro"];

/** Walks the source: includes, conditionals, `equ`s and macros. */
export class Reader {
  private readonly conditionals = new Conditionals();
  private readonly macros = new Map<string, Macro>();
  private filesRead = 0;
  private includeDepth = 0;
  private macroDepth = 0;

  constructor(private readonly pass: Pass) {}

  readFile(file: TextFile): void {
    const { names, budget } = this.pass;
    const statements = statementsOf(file);
    budget.foresee(statements.length);
    const outer = names.file;
    names.file = this.filesRead++;
    this.read(statements);
    names.file = outer;
  }

  private read(statements: readonly Statement[]): void {
    const { pass, conditionals } = this;
    const { depth } = conditionals;
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      this.enter(statement);
      const keyword = keywordOf(statement);
      this.trying(() => {
        if (keyword === ".macro") {
          const start = index + 1;
          index = this.endOfMacro(statements, index);
          if (!conditionals.skipping) this.defineMacro(statement, statements.slice(start, index + 1));
        } else if (CONDITIONALS.has(keyword)) this.stepConditional(statement, keyword);
        else if (conditionals.skipping) this.skip(statement, keyword);
        else this.execute(statement);
      });
    }
    conditionals.closeTo(depth, pass.report);
  }

  private enter(statement: Statement): void {
    const { pass } = this;
    pass.statement = statement;
    pass.budget.spend(1, statement.width);
    pass.budget.spendTokens(statement.tokens.length);
    const last = statement.tokens.at(-1);
    if (last?.key === "/*") throw new Fatal("this comment has no closing '*/'", last);
  }

  private trying(act: () => void): void {
    try {
      act();
    } catch (fault) {
      if (!(fault instanceof Fault) || fault instanceof Fatal) throw fault;
      this.pass.error(fault.message, fault.span);
    }
  }

  /** Returns what follows the labels. A faulty label does not cost the rest of its line. */
  private takeLabels(tokens: readonly Token[], end = labelsEnd(tokens)): readonly Token[] {
    const { pass, conditionals } = this;
    for (let at = 0; at < end; at += 2) {
      if (conditionals.skipping) pass.names.passLabel(tokens[at]);
      else this.trying(() => pass.defineLabel(tokens[at]));
    }
    return tokens.slice(end);
  }

  /** A branch that is not taken still ends the scope of `@@` names wherever it would if it were. */
  private skip({ tokens }: Statement, keyword: string): void {
    const [, name] = this.takeLabels(tokens);
    if (PLACING_DIRECTIVES.has(keyword)) this.pass.names.endScope();
    else if (LABEL_DIRECTIVES.has(keyword) && name) this.pass.names.passLabel(name);
  }

  private stepConditional(statement: Statement, keyword: string): void {
    const { pass } = this;
    const rest = this.takeLabels(statement.tokens).slice(1);
    this.conditionals.step(keyword, statement, () => {
      const asksOfName = keyword.endsWith("def");
      const expanded = pass.names.expand(rest);
      // An equ that stands for one name is looked through, as in armips.
      const isName = expanded.length === 1 && expanded[0].kind === "name";
      const operands = new Operands(pass, keyword, asksOfName && !isName ? rest : expanded);
      operands.expect(1);
      if (asksOfName) return pass.isDefined(operands.name(0)) !== keyword.endsWith("ndef");
      const value = operands.integer(0);
      return value === undefined ? value : value !== 0n;
    });
    if ((keyword === ".else" || keyword === ".endif") && rest.length > 0)
      throw new Fault(`${quote(keyword)} takes no condition`, rest[0]);
  }

  private endOfMacro(statements: readonly Statement[], start: number): number {
    for (let index = start + 1; index < statements.length; index++) {
      const keyword = keywordOf(statements[index]);
      this.pass.budget.spend(1, 0);
      this.pass.budget.spendTokens(statements[index].tokens.length);
      if (keyword === ".endmacro") return index;
      if (keyword === ".macro") break;
    }
    throw new Fatal("this '.macro' has no '.endmacro'");
  }

  /** `block` ends with the `.endmacro`, whose labels belong to the body. */
  private defineMacro(opener: Statement, block: readonly Statement[]): void {
    const closer = block[block.length - 1];
    const body = block.with(-1, { ...closer, tokens: closer.tokens.slice(0, labelsEnd(closer.tokens)) });
    const macro = new Macro(this.pass, this.takeLabels(opener.tokens).slice(1), body);
    const { name } = macro;
    if (this.macros.has(name.key)) throw new Fault(`macro ${quote(name.text)} is already defined`, name);
    this.macros.set(name.key, macro);
  }

  private execute(statement: Statement): void {
    const { pass } = this;
    const { names } = pass;
    const { tokens } = statement;
    const equ = equOf(tokens);
    if (equ) {
      const [name] = this.takeLabels(tokens);
      if (tokens.length === equ.text) throw new Fault("expected a value after 'equ'");
      names.defineEqu(name, names.expand(tokens.slice(equ.text)), statement);
      return;
    }
    const labels = names.expand(tokens.slice(0, labelsEnd(tokens)));
    if (labelsEnd(labels) < labels.length)
      throw new Fault("this label's name is already an 'equ'", labels[0]);
    this.takeLabels(labels);
    // A label on this line has ended the scope of the `@@` names before it.
    const [head, ...rest] = this.takeLabels(names.expand(tokens.slice(labelsEnd(tokens))));
    if (head) this.dispatch(statement, head, rest);
  }

  private dispatch(statement: Statement, head: Token, rest: readonly Token[]): void {
    const { pass } = this;
    const { key } = head;
    const macro = this.macros.get(key);
    const assemble = MNEMONICS.get(key);
    const directive = DIRECTIVES.get(key) ?? REFUSED_DIRECTIVES.get(key);
    const operands = new Operands(pass, key, rest);
    if (macro) this.call(macro.expand(pass, rest, statement));
    else if (assemble) pass.code.statement(key, () => assemble(pass, operands));
    else if (directive) {
      try {
        directive(pass, operands);
      } finally {
        if (PLACING_DIRECTIVES.has(key)) pass.names.endScope();
      }
    } else if (key === ".include") this.include(operands);
    else throw new Fault(() => this.describeUnknown(head, rest), head);
  }

  private include(operands: Operands): void {
    const file = textOperand(this.pass, operands);
    const limit = LIMITS.armipsIncludeDepth;
    if (this.includeDepth === limit)
      throw new Fatal(
        `includes are nested more than ${limit} deep; does ${quote(file.path)} include itself?`,
      );
    this.includeDepth++;
    this.readFile(file);
    this.includeDepth--;
  }

  private call(body: readonly Statement[]): void {
    const limit = LIMITS.armipsMacroDepth;
    if (this.macroDepth === limit)
      throw new Fatal(`macros are nested more than ${limit} deep; does one call itself without end?`);
    this.macroDepth++;
    this.read(body);
    this.macroDepth--;
  }

  private describeUnknown({ kind, key, text }: Token, [next]: readonly Token[]): string {
    const name = quote(text);
    if (key === "#") return "in armips, a comment starts with ';' or '//'";
    if (kind !== "name") return `expected an instruction, a directive or a label, not ${name}`;
    if (key === ".endmacro") return `${name} is outside any macro`;
    if (this.macros.has(key)) return `macro ${name} is used before it is defined`;
    let hint = suggestion(text, [...this.macros.keys(), ...MNEMONICS.keys(), ...DIRECTIVE_NAMES]);
    if (next?.key === "=" || next?.key === ".equ")
      hint = `; a constant is written ${quote(`${text} equ value`)}`;
    else if (!hint && key[0] === ".") hint = " in armips source";
    else if (!hint && !next) hint = "; a label needs a ':' after it";
    return `unknown ${key[0] === "." ? "directive" : "instruction"} ${name}${hint}`;
  }
}
