import { Fault } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { aliased, type Handler, type Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";

function begin(pass: Pass, name: string, headerSize = 0, contents?: Uint8Array): void {
  if (pass.outputs.position.file) pass.warn("the file before this one has no '.close'");
  pass.outputs.open(name, pass.statement, headerSize, contents);
  pass.code.forgetLoad();
}

const create: Handler = (pass, operands) => {
  operands.expect(2, 2, '"file", address');
  begin(pass, operands.string(0), operands.word(1));
};

const open: Handler = (pass, operands) => {
  operands.expect(2, 3, '"file", "copy", address');
  const last = operands.length - 1;
  const name = operands.string(0);
  const contents =
    pass.outputs.files.get(name)?.bytes ?? pass.files.bytes(name, pass.origin, operands.span(0));
  begin(pass, operands.string(last - 1), operands.word(last), contents);
};

const close: Handler = (pass, operands) => {
  operands.expect(0);
  if (!pass.outputs.position.file) pass.warn("no file is open here");
  pass.outputs.close();
};

function seekAddress({ outputs, code }: Pass, address: number | undefined): void {
  if (address !== undefined) outputs.seek(address - outputs.position.headerSize);
  code.forgetLoad();
}

/** For a directive whose one operand may not be known yet. */
function withWord(act: (pass: Pass, n: number) => void): Handler {
  return (pass, operands) => {
    operands.expect(1);
    const n = operands.word(0);
    if (n !== undefined && pass.outputs.isOpen()) act(pass, n);
  };
}

function aligning(placeOf: (pass: Pass) => number): Handler {
  return (pass, operands) => {
    operands.expect(0, 2, "bytes, fill");
    const alignment = operands.length > 0 ? (operands.within(0, 1, LIMITS.imageSize) ?? 1) : 4;
    if (alignment & (alignment - 1))
      throw new Fault(
        `${alignment} is not a power of two; in armips, '.align' counts bytes`,
        operands.span(0),
      );
    pass.outputs.write([operands.fill(1)], -placeOf(pass) & (alignment - 1));
  };
}

/** Opens the block even if its operands are faulty, so that its end is not reported too. */
function beginArea(
  kind: "area" | "region",
  { areas, statement }: Pass,
  operands: Operands,
  first: number,
): void {
  let size: number | undefined;
  let fill: number | undefined;
  try {
    operands.expect(first + 1, first + 2, `${first > 0 ? "address, " : ""}size, fill`);
    size = operands.within(first, 0, Number.MAX_SAFE_INTEGER);
    fill = operands.length > first + 1 ? operands.fill(first + 1) : undefined;
  } finally {
    areas.begin(kind, statement, size, fill);
  }
}

const defineRegion: Handler = (pass, operands) => {
  seekAddress(pass, operands.word(0));
  try {
    beginArea("region", pass, operands, 1);
  } finally {
    pass.areas.end("region");
  }
};

const autoRegion: Handler = ({ areas, code, statement }, operands) => {
  operands.expect(0, 2, "lowest address, highest address");
  const [lowest, highest] = [0, 1].map((index) =>
    index < operands.length ? operands.word(index) : undefined,
  );
  areas.beginAutomatic(statement, lowest ?? Number.NEGATIVE_INFINITY, highest ?? Number.POSITIVE_INFINITY);
  code.forgetLoad();
};

function ending(kind: "area" | "region" | "autoregion"): Handler {
  return ({ areas }, operands) => {
    areas.end(kind);
    operands.expect(0);
  };
}

/** These end the scope of `@@` names. */
export const PLACING_DIRECTIVES = aliased({
  ".create .createfile": create,
  ".open .openfile": open,
  ".close .closefile": close,
  ".org org": withWord(seekAddress),
  ".orga orga": withWord((pass, offset) => seekAddress(pass, offset + pass.outputs.position.headerSize)),
});

export const LAYOUT_DIRECTIVES = aliased({
  ".headersize": withWord(({ outputs }, size) => {
    outputs.position.headerSize = size;
  }),
  ".skip": withWord(({ outputs }, length) => outputs.seek(outputs.position.offset + length)),
  ".align": aligning(({ outputs }) => outputs.address),
  ".aligna": aligning(({ outputs }) => outputs.position.offset),
  ".area": (pass, operands) => beginArea("area", pass, operands, 0),
  ".region": (pass, operands) => beginArea("region", pass, operands, 0),
  ".defineregion": defineRegion,
  ".autoregion": autoRegion,
  ".endarea": ending("area"),
  ".endregion": ending("region"),
  ".endautoregion": ending("autoregion"),
});
