import { count, hex } from "../../machine/format.ts";
import { Fault } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { amount, fillBytes } from "./data-directives.ts";
import { low32 } from "./expression.ts";
import type { Section } from "./image.ts";
import { unquote } from "./macros.ts";
import type { Directive, Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";

const LARGEST_POWER = Math.log2(LIMITS.imageSize);

const org: Directive = (pass, operands) => {
  operands.expect(1, 2, "address, fill");
  const { image } = pass;
  const { phase, start } = image.section;
  const value = operands.word(0);
  if (value.kind === "unknown") return;
  let target = low32(value) >>> 0;
  if (value.kind !== "address") {
    // No image is this large, so such a number cannot be an offset.
    const isAddress = target >= Math.min(LIMITS.imageSize, phase?.address ?? LIMITS.imageSize);
    if (isAddress && !phase && image.isEmpty && image.origin === undefined) {
      image.origin = target;
      image.rebase(pass.fixedBase ?? target);
      return;
    }
    if (!isAddress) target += phase?.address ?? start;
    else if (!phase && value.kind === "number") target += image.base - (image.origin ?? image.base);
  }
  const gap = target - image.address;
  const move = `from 0x${hex(image.address)} to 0x${hex(target)}`;
  if (gap < 0) throw new Fault(`'.org' cannot go back ${count(-gap, "byte")}, ${move}`, operands.span(0));
  if (gap > LIMITS.imageSize) {
    throw new Fault(
      `'.org' cannot pad ${move}; for code that runs elsewhere, use '.phase'`,
      operands.span(0),
    );
  }
  image.write(fillBytes(pass, operands, 1), gap);
};

const align: Directive = (pass, operands) => {
  operands.expect(1, 2, "power of two, fill");
  const power = operands.within(0, 0, LARGEST_POWER, undefined, "; '.balign' takes a number of bytes");
  pass.autoAlign = power > 0;
  pass.image.padBeforeLabels(pass.image.gapTo(2 ** power), fillBytes(pass, operands, 1)[0]);
};

function byteAlignment(operands: Operands, index = 0): number {
  const alignment = operands.within(index, 0, LIMITS.imageSize) || 1;
  if (alignment & (alignment - 1))
    throw new Fault(`${alignment} is not a power of two`, operands.span(index));
  return alignment;
}

function powerAlignment(operands: Operands): number {
  return 2 ** operands.within(0, 0, LARGEST_POWER);
}

function aligning(alignmentOf: (operands: Operands) => number, fillSize: number): Directive {
  return (pass, operands) => {
    operands.expect(1, 3, "alignment, fill, most bytes to add");
    const gap = pass.image.gapTo(alignmentOf(operands));
    const most = operands.has(2) ? amount(pass, operands, 2) : 0;
    if (most > 0 && gap > most) return;
    pass.image.reserve(gap % fillSize);
    pass.image.write(fillBytes(pass, operands, 1, fillSize), gap - (gap % fillSize));
  };
}

function enter(pass: Pass, section: Section): void {
  pass.previousSection = pass.image.section;
  pass.image.section = section;
  pass.image.looseLabels = [];
  pass.autoAlign = true;
}

function standard(name: string): Directive {
  return (pass, operands) => {
    if (operands.length > 0)
      throw new Fault("subsections are not supported; name a section with '.section'", operands.span(0));
    enter(pass, pass.image.open(name));
  };
}

const section: Directive = (pass, operands) => {
  operands.tokens(0);
  const name = unquote(operands.text(0));
  enter(pass, /^[@%]nobits$/i.test(operands.text(2)) ? pass.image.open(name, false) : pass.image.open(name));
};

const common: Directive = (pass, operands) => {
  operands.expect(2, 3, "name, size, alignment");
  const { image } = pass;
  const name = operands.name(0);
  const size = amount(pass, operands, 1);
  const alignment = operands.has(2) ? byteAlignment(operands, 2) : ([8, 4, 2].find((n) => size >= n) ?? 1);
  const { section: current, looseLabels } = image;
  image.section = image.open(pass.symbols.isSmall(name.text) ? ".sbss" : ".bss");
  image.looseLabels = [];
  try {
    image.reserve(image.gapTo(alignment));
    pass.defineLabel(name);
    image.reserve(size);
  } finally {
    image.section = current;
    image.looseLabels = looseLabels;
  }
};

export const LAYOUT_DIRECTIVES: Readonly<Record<string, Directive>> = {
  ".org": org,
  ".align": align,
  ".balign": aligning(byteAlignment, 1),
  ".balignw": aligning(byteAlignment, 2),
  ".balignl": aligning(byteAlignment, 4),
  ".p2align": aligning(powerAlignment, 1),
  ".p2alignw": aligning(powerAlignment, 2),
  ".p2alignl": aligning(powerAlignment, 4),
  ".text": standard(".text"),
  ".rdata": standard(".rodata"),
  ".rodata": standard(".rodata"),
  ".data": standard(".data"),
  ".sdata": standard(".sdata"),
  ".sbss": standard(".sbss"),
  ".bss": standard(".bss"),
  ".section": section,
  ".previous": (pass) => enter(pass, pass.previousSection ?? pass.image.section),
  ".pushsection": (pass, operands) => {
    pass.sectionStack.push(pass.image.section);
    section(pass, operands);
  },
  ".popsection": (pass) => {
    const saved = pass.sectionStack.pop();
    if (!saved) throw new Fault("'.popsection' has no '.pushsection' before it");
    enter(pass, saved);
  },
  ".comm": common,
  ".lcomm": common,
  ".phase": ({ image }, operands) => {
    operands.expect(1, 1, "address");
    if (image.section.phase) throw new Fault("the '.phase' before this one has no '.dephase'");
    image.section.phase = { address: operands.target(0).address, offset: image.section.size };
    image.looseLabels = [];
  },
  ".dephase": ({ image }, operands) => {
    operands.expect(0);
    if (!image.section.phase) throw new Fault("'.dephase' has no '.phase' before it");
    image.section.phase = undefined;
    image.looseLabels = [];
  },
};
