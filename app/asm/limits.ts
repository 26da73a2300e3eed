/** Past any of these the assembler stops with an error that names the limit. */
export const LIMITS = {
  /** Characters in one source file. */
  sourceSize: 16 * 2 ** 20,
  /** Characters in a line, not counting a comment at its end. */
  lineLength: 1_000_000,
  /** Bytes in the image, `.bss` included. */
  imageSize: 16 * 2 ** 20,
  includeDepth: 32,
  /** Macros and repeat blocks inside one another. */
  macroDepth: 100,
  /** Parentheses, unary operators and `.eqv` names inside one another. */
  expressionDepth: 100,
  /** Statements read, counting every repeat and macro call. */
  statements: 1_000_000,
  /** Characters in those statements. */
  characters: 32 * 2 ** 20,
  sections: 4096,
  /** armips's own limits, where they are higher than those above. */
  armipsIncludeDepth: 64,
  armipsMacroDepth: 128,
  /** Parentheses, operators and calls inside one another, through every `.expfunc` that is under way. */
  armipsExpressionDepth: 400,
  /** Names, numbers and signs in armips source, counting every `equ`, macro and function where it is used. */
  tokens: 4_000_000,
  /** Characters in a string that an expression makes. */
  stringLength: 2 ** 20,
  /** The paths that a regular expression might try. */
  patternPaths: 100_000_000,
  /** Files that an armips source makes. */
  outputs: 256,
  /** `.region`s and `.autoregion`s together. */
  regions: 4096,
  /** Readings of the source that forward references may take to settle. */
  passes: 32,
  /** Errors reported, and as many warnings. */
  diagnostics: 100,
} as const;
