import { INSTRUCTIONS } from "../machine/cpu/instruction-table.ts";
import { syntaxOf } from "./encoding.ts";

/** One word of the language, for completion and hover. */
export interface ReferenceEntry {
  readonly name: string;
  /** The name with its operands. Square brackets mark what may be left out. */
  readonly syntax: string;
  readonly description: string;
}

/** Each row gives names that share their operands and meaning. */
function entries(
  rows: readonly (readonly [names: string, operands: string, description: string])[],
): ReferenceEntry[] {
  return rows.flatMap(([names, operands, description]) =>
    names.split(" ").map((name) => ({ name, syntax: `${name} ${operands}`.trim(), description })),
  );
}

export const MACHINE_INSTRUCTIONS: readonly ReferenceEntry[] = INSTRUCTIONS.map((instruction) => ({
  name: instruction.mnemonic,
  syntax: syntaxOf(instruction),
  description: instruction.description,
}));

const ORDERINGS = Object.entries({ lt: "<", le: "<=", gt: ">", ge: ">=" }).flatMap(([name, sign]) => [
  [name, `rs ${sign} rt as signed numbers`],
  [`${name}u`, `rs ${sign} rt as unsigned numbers`],
]);

export const PSEUDO_INSTRUCTIONS: readonly ReferenceEntry[] = entries([
  ["nop", "", "Do nothing for one instruction."],
  ["move", "rd, rs", "Copy a register: rd = rs."],
  ["li", "rt, number", "Load any 32-bit number, in one or two instructions."],
  ["la", "rt, address", "Load an address; a label takes two instructions."],
  ["not", "rd[, rs]", "Invert every bit: rd = ~rs."],
  ["neg", "rd[, rs]", "Negate: rd = -rs. Signed overflow raises an exception."],
  ["negu", "rd[, rs]", "Negate: rd = -rs, wrapping around."],
  ["abs", "rd[, rs]", "Absolute value, in three instructions."],
  ["b", "target", "Branch always."],
  ["bal", "target", "Call by a relative branch; ra gets the return address."],
  ["beqz", "rs, target", "Branch if rs == 0."],
  ["bnez", "rs, target", "Branch if rs != 0."],
  ...ORDERINGS.map(
    ([name, test]) =>
      [`b${name}`, "rs, rt, target", `Branch if ${test}; rt may be a number. Uses at.`] as const,
  ),
  ...ORDERINGS.slice(2).map(
    ([name, test]) => [`s${name}`, "rd, rs, rt", `rd = 1 if ${test}, else 0; rt may be a number.`] as const,
  ),
  ["seq", "rd, rs, rt", "rd = 1 if rs == rt, else 0; rt may be a number."],
  ["sne", "rd, rs, rt", "rd = 1 if rs != rt, else 0; rt may be a number."],
  ["rol", "rd, rs, rt", "Rotate left; rt may be a number. Uses at."],
  ["ror", "rd, rs, rt", "Rotate right; rt may be a number. Uses at."],
  ["mul", "rd, rs, rt", "rd = the low word of rs * rt; rt may be a number. Changes HI and LO."],
  ["mulo", "rd, rs, rt", "Multiply signed, with `break 6` on overflow. Uses at."],
  ["mulou", "rd, rs, rt", "Multiply unsigned, with `break 6` on overflow. Uses at."],
  ["rem", "rd, rs, rt", "Signed remainder, with `break 7` if rt is 0 and `break 6` on overflow. Uses at."],
  ["remu", "rd, rs, rt", "Unsigned remainder, with `break 7` if rt is 0."],
  ["ulw", "rt, address", "Load a word from any address, with lwl and lwr."],
  ["usw", "rt, address", "Store a word at any address, with swl and swr."],
  ["ulh", "rt, address", "Load a halfword from any address, sign-extended. Uses at."],
  ["ulhu", "rt, address", "Load a halfword from any address, zero-extended. Uses at."],
  ["ush", "rt, address", "Store a halfword at any address. Uses at."],
  ["ld", "rt, address", "Load two words into rt and the register after it."],
  ["sd", "rt, address", "Store rt and the register after it."],
  ...[0, 1, 2, 3].map((n) => [`c${n}`, "command", `Another name for cop${n}.`] as const),
]);

const IGNORED = "Accepted and ignored: a raw image has no";

export const DIRECTIVES: readonly ReferenceEntry[] = entries([
  [".byte", "value, ...", "Store 8-bit values."],
  [".half .hword .short", "value, ...", "Store 16-bit values, aligned to 2."],
  [".word .int .long", "value, ...", "Store 32-bit values, aligned to 4."],
  [".dword .quad", "value, ...", "Store 64-bit values, aligned to 8."],
  [".2byte .4byte .8byte", "value, ...", "Store values of this many bytes, with no alignment."],
  [".float .single", "number, ...", "Store 32-bit IEEE 754 numbers, aligned to 4."],
  [".double", "number, ...", "Store 64-bit IEEE 754 numbers, aligned to 8."],
  [".uleb128 .sleb128", "value, ...", "Store unsigned or signed values in DWARF's form, seven bits a byte."],
  [".ascii", '"text", ...', "Store text as UTF-8, with no zero after it."],
  [".asciz .asciiz .string", '"text", ...', "Store text as UTF-8, with a zero after it."],
  [".space .skip .zero", "size[, fill]", "Store this many bytes of zero, or of fill."],
  [".fill", "count[, size[, value]]", "Store count copies of a value of size bytes."],
  [".incbin", '"file"[, skip[, count]]', "Store a file's bytes."],
  [".include", '"file"', "Assemble another source file here."],

  [
    ".org",
    "address[, fill]",
    "Before any output, set the base address. Later, pad up to an address or offset.",
  ],
  [".phase", "address", "Store what follows here, but assemble it to run at address."],
  [".dephase", "", "End a .phase."],
  [
    ".align",
    "power[, fill]",
    "Pad to a multiple of 2 to this power. `.align 0` stops data from aligning itself.",
  ],
  [".balign", "bytes[, fill[, most]]", "Pad to a multiple of this many bytes."],
  [".balignw .balignl", "bytes[, fill[, most]]", "Like .balign, with a fill of 2 (w) or 4 (l) bytes."],
  [".p2align", "power[, fill[, most]]", "Pad to a multiple of 2 to this power."],
  [".p2alignw .p2alignl", "power[, fill[, most]]", "Like .p2align, with a fill of 2 (w) or 4 (l) bytes."],
  [".text", "", "Go on in the code section."],
  [".rdata .rodata", "", "Go on in the read-only data section, which follows the code."],
  [".data .sdata", "", "Go on in a data section, which follows the read-only data."],
  [".sbss", "", "Go on in the small data that has no bytes in the image, within reach of %gp_rel."],
  [".bss", "", "Go on in the section that has addresses, after all others, and no bytes in the image."],
  [".section", "name", "Go on in the named section."],
  [".pushsection", "name", "Go on in the named section until .popsection."],
  [".popsection", "", "Return to the section that .pushsection left."],
  [".previous", "", "Return to the section before this one."],
  [".comm .lcomm", "name, size[, alignment]", "Reserve bytes in .bss under a label."],

  [
    ".set",
    "option | name, value",
    "Define a constant, or set a mode: [no]reorder, [no]at, [no]macro, push, pop.",
  ],
  [".equ", "name, value", "Define a constant, or another name for a register. It may be set again."],
  [".equiv", "name, value", "Define a constant that may not be set again."],
  [".eqv", "name, expression", "Name an expression, which is worked out afresh at each use."],

  [
    ".macro",
    "name [parameter[=default], ...]",
    "Define a macro. In it, \\parameter is an argument and \\@ counts calls.",
  ],
  [".endm", "", "End a .macro."],
  [".exitm", "", "Leave a macro or a repeat early."],
  [".purgem", "name", "Remove a macro."],
  [".rept", "count", "Repeat the lines up to .endr."],
  [".irp", "name, value, ...", "Repeat the lines up to .endr, with \\name as each value."],
  [".irpc", "name, characters", "Repeat the lines up to .endr, with \\name as each character."],
  [".endr", "", "End a .rept, .irp or .irpc."],

  [".if .ifne", "value", "Assemble what follows if the value is not 0."],
  [".ifeq", "value", "Assemble what follows if the value is 0."],
  [".ifgt", "value", "Assemble what follows if the value is above 0."],
  [".ifge", "value", "Assemble what follows if the value is 0 or above."],
  [".iflt", "value", "Assemble what follows if the value is below 0."],
  [".ifle", "value", "Assemble what follows if the value is 0 or below."],
  [".ifdef", "name", "Assemble what follows if the name is defined by now."],
  [".ifndef .ifnotdef", "name", "Assemble what follows if the name is not defined by now."],
  [".ifb", "text", "Assemble what follows if the text is blank."],
  [".ifnb", "text", "Assemble what follows if the text is not blank."],
  [".ifc", "text, text", "Assemble what follows if the texts are the same."],
  [".ifnc", "text, text", "Assemble what follows if the texts differ."],
  [".ifeqs", '"text", "text"', "Assemble what follows if the strings are the same."],
  [".ifnes", '"text", "text"', "Assemble what follows if the strings differ."],
  [".elseif", "value", "Assemble what follows if no branch was taken and the value is not 0."],
  [".else", "", "Assemble what follows if no branch was taken."],
  [".endif", "", "End an .if."],
  [".error .err", '["message"]', "Fail with a message."],
  [".warning", '["message"]', "Show a warning."],

  [".module", "option", "Check that the code was compiled for MIPS I."],
  [".globl .global .local .weak .extern .hidden .protected .internal", "name", `${IGNORED} linker.`],
  [".ent .aent .end .type .size .func .endfunc", "name", `${IGNORED} symbol table.`],
  [".frame .mask .fmask .file .loc .insn .stabs .stabn .stabd", "...", `${IGNORED} debugging information.`],
  [".ident .option .abicalls .nan .gnu_attribute", "...", `${IGNORED} attributes.`],
  [".list .nolist .title .sbttl .eject .psize .print", "...", `${IGNORED} listing.`],
]);
