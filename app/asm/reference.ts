/** The words of both dialects, for the editor. */
export { ARMIPS_DIRECTIVES, ARMIPS_FUNCTIONS, ARMIPS_MNEMONICS } from "./armips/reference.ts";
export { DIRECTIVES, PSEUDO_INSTRUCTIONS } from "./gnu/reference.ts";
export { MACHINE_INSTRUCTIONS, type ReferenceEntry } from "./reference-entries.ts";
