import { createHash } from "node:crypto";
import { printable } from "../formats/bytes.ts";
import { type Hook, readCartHeader } from "../formats/cart-header.ts";
import type { OpenedItem } from "../formats/open-files.ts";
import { KIND_TITLES } from "../formats/opened.ts";
import type { Program } from "../formats/program.ts";
import { readBiosHeader } from "../formats/rom-image.ts";
import { count, formatSize, hex } from "../machine/format.ts";
import { openInputFile, refuseUnsettled } from "./files.ts";
import { asJson } from "./streams.ts";

type Row = [label: string, value: string];

/** The same facts for scripts and for people. */
interface Description {
  facts: Record<string, unknown>;
  rows: Row[];
}

/** What `pioscope inspect` prints. A cart's problems are findings, not failures. */
export async function inspect(path: string, options: { json?: boolean }): Promise<string> {
  const opened = await openInputFile(path);
  refuseUnsettled(opened);
  const { items, notes, warnings } = opened;
  if (options.json) {
    const [first, ...others] = items.map((item) => {
      const { kind, name, format } = item;
      return { kind, name, format, ...describe(item).facts };
    });
    return asJson({ ...first, others, notes, warnings });
  }
  const lines = items.flatMap((item) => [
    `${item.name} is ${KIND_TITLES[item.kind]} (${item.format})`,
    ...describe(item).rows.map(([label, value]) => `  ${label.padEnd(11)}${value}`),
  ]);
  lines.push(...notes.map((note) => `note: ${note}`), ...warnings.map((warning) => `warning: ${warning}`));
  return `${lines.map(printable).join("\n")}\n`;
}

function address(value: number): string {
  return `0x${hex(value)}`;
}

function optionalAddress(value: number | null): string | null {
  return value === null ? null : address(value);
}

function describe(item: OpenedItem): Description {
  switch (item.kind) {
    case "cart":
      return join(describeImage(item.image), describeCart(item.image, item.suggestedType ?? null));
    case "bios": {
      const { date, strings } = readBiosHeader(item.image);
      const rows: Row[] = date ? [["date", date], ...strings.map((text): Row => ["version", text])] : [];
      return join(describeImage(item.image), { facts: { date, strings }, rows });
    }
    case "memoryCard":
      return describeImage(item.image);
    case "workspace":
      return describeImage(item.bytes);
    case "capture": {
      const { wires, startNs, endNs, stepNs } = item.capture;
      const edges = wires.map(({ name, times }) => ({ name, edges: times.length - 1 }));
      const rows = edges.map((wire): Row => ["wire", `${wire.name}, ${count(wire.edges, "edge")}`]);
      const length = `${Math.round(endNs - startNs)} ns, in steps of ${Number(stepNs.toPrecision(4))} ns`;
      return {
        facts: { lengthNs: endNs - startNs, stepNs, wires: edges },
        rows: [["length", length], ...rows],
      };
    }
    case "program":
      return describeProgram(item.program);
    case "disc": {
      const { tracks, sectorCount } = item.disc;
      const rows = tracks.map(
        ({ kind, start }, i): Row => [`track ${i + 1}`, `${kind}, from sector ${start}`],
      );
      return {
        facts: { sectors: sectorCount, tracks },
        rows: [["size", count(sectorCount, "sector")], ...rows],
      };
    }
    case "symbols": {
      const symbols = item.symbols.map((symbol) => ({ ...symbol, address: address(symbol.address) }));
      if (symbols.length === 0)
        return { facts: { symbols }, rows: [["symbols", "only in its debug information"]] };
      const range = `${symbols[0].address} to ${symbols[symbols.length - 1].address}`;
      return { facts: { symbols }, rows: [["symbols", `${symbols.length}, from ${range}`]] };
    }
    case "device":
    case "source":
    case "compiledSource": {
      const lines = item.text.trimEnd().split("\n").length;
      return { facts: { lines }, rows: [["size", count(lines, "line")]] };
    }
  }
}

function join(a: Description, b: Description): Description {
  return { facts: { ...a.facts, ...b.facts }, rows: [...a.rows, ...b.rows] };
}

function describeImage(image: Uint8Array): Description {
  const sha256 = createHash("sha256").update(image).digest("hex");
  return {
    facts: { size: image.length, sha256 },
    rows: [
      ["size", formatSize(image.length)],
      ["SHA-256", sha256],
    ],
  };
}

function describeCart(image: Uint8Array, suggestedType: string | null): Description {
  const { hooks, message, problems } = readCartHeader(image);
  const hookFacts = (hook: Hook): object => ({
    ...hook,
    entry: address(hook.entry),
    jumpsTo: optionalAddress(hook.jumpsTo),
  });
  const rows: Row[] = [
    ["pre-boot", summariseHook(hooks.preBoot)],
    ["post-boot", summariseHook(hooks.postBoot)],
  ];
  if (message !== "") rows.push(["message", JSON.stringify(message)]);
  if (suggestedType) rows.push(["board", `run it with --cart-type ${suggestedType}`]);
  rows.push(...problems.map((problem): Row => ["problem", problem.message]));
  const hooksFacts = { preBoot: hookFacts(hooks.preBoot), postBoot: hookFacts(hooks.postBoot) };
  return { facts: { hooks: hooksFacts, message, suggestedType, problems }, rows };
}

function summariseHook({ state, id, entry, jumpsTo }: Hook): string {
  if (state === "absent") return id.length < 4 ? state : `${state} (its ID field reads "${id}")`;
  return `${state}, entry ${address(entry)}${jumpsTo === null ? "" : `, which jumps to ${address(jumpsTo)}`}`;
}

function describeProgram({ entry, gp, sp, segments, symbols }: Program): Description {
  const spans = segments.map((segment) => ({
    address: address(segment.address),
    size: segment.bytes.length,
  }));
  return {
    facts: {
      entry: address(entry),
      gp: address(gp),
      sp: optionalAddress(sp),
      segments: spans,
      symbolCount: symbols.length,
    },
    rows: [
      ["entry", address(entry)],
      ["gp", address(gp)],
      ["sp", optionalAddress(sp) ?? "left as the BIOS has it"],
      ...spans.map((span): Row => ["segment", `${span.address}, ${formatSize(span.size)}`]),
      ["symbols", String(symbols.length)],
    ],
  };
}
