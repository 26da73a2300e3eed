import { entries, MACHINE_INSTRUCTIONS, ORDERING_TESTS, type ReferenceEntry } from "../reference-entries.ts";

const ACCESSES = "li la lb lbu lh lhu lw lwc2 sb sh sw swc2".split(" ");
const halves = (suffix: string): string => ACCESSES.map((name) => name + suffix).join(" ");

/** These take the place of any machine instruction of the same name. */
const MACROS = entries([
  ["nop", "", "Do nothing for one instruction."],
  ["move", "rd, rs", "Copy a register: rd = rs."],
  ["clear", "rd", "rd = 0."],
  ["not", "rd, rs", "Invert every bit: rd = ~rs."],
  ["neg negu", "rd, rs", "Negate: rd = -rs. Only neg raises an exception on overflow."],
  ["abs", "rd, rs", "Absolute value, in three instructions. Uses at."],
  ["eor", "rd, rs, rt", "Another name for xor."],
  ["subi subiu", "rt, rs, imm", "Subtract a constant. Only subi raises an exception on overflow."],
  ["li la", "rt, number", "Load any 32 bits, in one instruction where the value allows and otherwise two."],
  [halves(".u"), "rt, address", "The first instruction of the pair, which sets the upper half."],
  [halves(".l"), "rt, address", "The second instruction of the pair, which adds the lower half."],
  ["jalr", "rs[, rd]", "Call the address in rs; rd (ra by default) gets the return address."],
  ["div divu", "rs, rt", "Divide, signed or unsigned: LO = rs / rt, HI = remainder."],
  ["break", "[code]", "Raise the breakpoint exception."],
  ["b", "target", "Branch always."],
  ["bal", "target", "Call by a relative branch; ra gets the return address."],
  ["beqz bnez", "rs, target", "Branch if rs is 0, or if it is not."],
  ...ORDERING_TESTS.flatMap(([name, test]) => [
    [`b${name}`, "rs, rt, target", `Branch if ${test}; rt may be a number. Uses at.`] as const,
    [
      `s${name}`,
      "rd, rs, rt",
      `rd = 1 if ${test}, else 0; rt may be a number, which is built in rd.`,
    ] as const,
  ]),
  ["seq sne", "rd, rs, rt", "rd = 1 if rs equals rt, or if it does not; rt may be a number."],
  ["rol ror", "rd, rs, rt", "Rotate left or right; rt may be a number. Uses at."],
  ["ulh ulhu ulw", "rt, offset(base)", "Load a halfword or a word from any address."],
  ["ush usw", "rt, offset(base)", "Store a halfword or a word at any address."],
]);

export const ARMIPS_MNEMONICS: readonly ReferenceEntry[] = [
  ...MACHINE_INSTRUCTIONS.filter(({ name }) => !MACROS.some((macro) => macro.name === name)),
  ...MACROS,
];

export const ARMIPS_DIRECTIVES: readonly ReferenceEntry[] = entries([
  [".psx", "", "This is armips source for the PlayStation."],
  [".create .createfile", '"file", address', "Start an output file, whose first byte is at this address."],
  [".open .openfile", '"file"[, "copy"], address', "Start an output file from the bytes of another."],
  [".close .closefile", "", "End the output file."],
  [".org org", "address", "Go on at this address in the output file."],
  [".orga orga", "offset", "Go on at this position in the output file."],
  [".headersize", "address", "From here on, the file's first byte counts as being at this address."],
  [".skip", "length", "Move on, and leave the bytes as they are."],
  [
    ".align .aligna",
    "[bytes[, fill]]",
    "Pad the address, or with .aligna the position, to a multiple of 4 or of bytes.",
  ],
  [".area", "size[, fill]", "What follows must fit in this size. With a fill, it is padded to it."],
  [".region", "size[, fill]", "An area whose spare room an .autoregion may use."],
  [".defineregion", "address, size[, fill]", "An empty .region at this address."],
  [".autoregion", "[lowest[, highest]]", "Put what follows in the first region that has room."],
  [".endarea .endregion .endautoregion", "", "End the block."],

  [".byte .db .dcb .d8 .ascii db dcb", "value, ...", "Store bytes, or ASCII text."],
  [".asciiz", "value, ...", "Store bytes or ASCII text, and one zero after them all."],
  [".halfword .hword .dh .dcw .d16 dh dcw", "value, ...", "Store 16-bit values, with no alignment."],
  [".word .dw .dcd .d32 dw dcd", "value, ...", "Store 32-bit values, with no alignment."],
  [".doubleword .dword .dd .dcq .d64 dd dcq", "value, ...", "Store 64-bit values, with no alignment."],
  [".float .double", "number, ...", "Store IEEE 754 numbers of 32 or 64 bits."],
  [".fill defs", "length[, value]", "Store this many bytes of zero, or of value."],
  [".incbin .import", '"file"[, start[, size]]', "Store a file's bytes."],
  [".loadtable .table", '"file"[, "encoding"]', "Read lines of hex=text, for .string to encode by."],
  [".string .str", "value, ...", "Store text by the loaded table, and the table's terminator."],
  [".stringn .strn", "value, ...", "Store text by the loaded table, with no terminator."],
  [".sjis .sjisn", "value, ...", "Store text as Shift-JIS. Only .sjis adds a zero."],

  ["equ", "text", "From here on, the name before it stands for this text."],
  [".definelabel .definedatalabel", "name, value", "Define a label with this value."],
  [".func .function", "name", "Define a label for a function."],
  [".endfunc .endfunction", "", "End a .func."],
  [".expfunc", "name(parameter, ...), expression", "Define a function for expressions."],
  [".macro", "name[, parameter, ...]", "Define a macro. Each call has its own labels."],
  [".endmacro", "", "End a .macro."],
  [".include", '"file"[, "encoding"]', "Assemble another source file here."],
  [".if .elseif", "value", "Assemble what follows if the value is not 0."],
  [".ifdef .elseifdef", "name", "Assemble what follows if the name is defined anywhere."],
  [".ifndef .elseifndef", "name", "Assemble what follows if the name is defined nowhere."],
  [".else", "", "Assemble what follows if no branch was taken."],
  [".endif", "", "End an .if."],
  [".error .warning .notice", '"message"', "Show a message. An error stops the build."],
  [".erroronwarning", "on | off", "Make errors of the warnings that armips gives."],
  [".relativeinclude", "on | off", "Take file names from the folder of the file that holds them."],
  [".nocash", "on | off", "Make dw 16 bits wide and dd 32, as no$gba has them."],
  [".sym", "on | off", "Whether the labels that follow go into the symbol file."],
  [".fixloaddelay", "", "Put a nop after each load whose register the next instruction names."],
  [".resetdelay", "", "The next instruction does not run straight after the load before it."],
]);

export const ARMIPS_FUNCTIONS: readonly ReferenceEntry[] = entries([
  ["hi lo", "(value)", "The upper half for lui, or the signed lower half that completes it."],
  ["org orga headersize", "([label])", "The address, the position in the file, or their difference."],
  ["defined", "(label)", "1 if the label is defined anywhere, else 0."],
  ["version endianness outputname", "()", "The version of armips, the byte order, or the open file's name."],
  [
    "round int float frac abs",
    "(number)",
    "The nearest integer, the whole part, a float, the fraction, or the size.",
  ],
  ["min max", "(number, ...)", "The least or the greatest."],
  ["tostring", "(number)", "The number as text."],
  ["tohex", "(value[, digits])", "The value as hexadecimal text, of 8 digits unless told."],
  ["strlen", "(text)", "The text's length."],
  ["substr", "(text, start, count)", "A part of the text."],
  ["find rfind", "(text, part[, start])", "Where the part first or last occurs, or -1."],
  ["regex_match regex_search", "(text, pattern)", "1 if the pattern matches all, or some, of the text."],
  ["regex_extract", "(text, pattern[, group])", "What the pattern, or one of its groups, matches."],
  ["fileexists filesize", "(file)", "1 if the file exists, or its size in bytes."],
  ["readbyte readu8 readu16 readu32 readu64", "(file[, position])", "An unsigned number from a file."],
  ["reads8 reads16 reads32 reads64", "(file[, position])", "A signed number from a file."],
  ["readascii", "(file[, start[, length]])", "Text from a file, up to a zero."],
]);

export const ARMIPS_WORDS: readonly ReferenceEntry[] = [
  ...ARMIPS_MNEMONICS,
  ...ARMIPS_DIRECTIVES,
  ...ARMIPS_FUNCTIONS,
];
