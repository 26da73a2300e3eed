import { printable } from "../bytes.ts";
import { FormatError, type Remarks } from "../format-error.ts";
import { checkSize, MAX_CAPTURE_WIRES, MAX_SOURCE_BYTES, MAX_UNZIPPED_BYTES } from "../limits.ts";
import { decodeText } from "../text.ts";
import { listZip, looksLikeZip, unpackEntry, type ZipEntry } from "../zip.ts";
import { CaptureBuilder, type LogicCapture, periodOf } from "./logic-capture.ts";

/** A sigrok session, as PulseView and sigrok-cli save it, is a .zip with these two entries beside its samples. */
export function looksLikeSigrok(bytes: Uint8Array): boolean {
  try {
    const names = looksLikeZip(bytes) ? listZip(bytes).map(({ name }) => name) : [];
    return names.includes("version") && names.includes("metadata");
  } catch {
    // It is then refused as a damaged .zip.
    return false;
  }
}

function damaged(detail: string): FormatError {
  return new FormatError(`This sigrok session is damaged: ${detail}.`);
}

/** The keys of the metadata's first device. */
function deviceKeys(metadata: string, remarks: Remarks): Map<string, string> {
  const devices = metadata.split(/^\[/m).filter((section) => section.startsWith("device "));
  if (devices.length === 0) throw damaged("its metadata names no device");
  if (devices.length > 1) remarks.warnings.push("It holds several devices, of which only the first is read.");
  const lines = devices[0].split("\n").filter((line) => line.includes("="));
  return new Map(
    lines.map((line) => [line.slice(0, line.indexOf("=")).trim(), line.slice(line.indexOf("=") + 1).trim()]),
  );
}

/** In order. An old session has one, with no number. */
function chunksOf(entries: readonly ZipEntry[], stem: string): ZipEntry[] {
  const whole = entries.find(({ name }) => name === stem);
  if (whole) return [whole];
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  return entries
    .filter(({ name }) => name.startsWith(`${stem}-`))
    .map((_, index) => {
      const chunk = byName.get(`${stem}-${index + 1}`);
      if (!chunk) throw damaged(`part ${index + 1} of its samples is missing`);
      return chunk;
    });
}

/** Throws a `FormatError` that names the cause. */
export function readSigrok(bytes: Uint8Array, remarks: Remarks): LogicCapture {
  const entries = listZip(bytes);
  const textOf = (wanted: string): string => {
    const entry = entries.find(({ name }) => name === wanted);
    if (!entry) throw damaged(`it has no ${wanted}`);
    checkSize(`Its ${wanted}`, entry.size, MAX_SOURCE_BYTES);
    return decodeText(unpackEntry(bytes, entry)).text;
  };
  const version = textOf("version").trim();
  if (version !== "1" && version !== "2")
    throw new FormatError(
      `This sigrok session is of version "${printable(version.slice(0, 20))}", not 1 or 2. Export it as a VCD.`,
    );
  const keys = deviceKeys(textOf("metadata"), remarks);
  const stem = keys.get("capturefile");
  if (stem === undefined)
    throw new FormatError(
      "This sigrok session has no logic channel. Convert an analogue one to logic first.",
    );
  const stepNs = periodOf(keys.get("samplerate") ?? "");
  if (stepNs === null)
    throw new FormatError("This sigrok session does not say its sample rate, so nothing in it can be timed.");
  const sampleBytes = Number(keys.get("unitsize"));
  if (!Number.isInteger(sampleBytes) || sampleBytes < 1 || sampleBytes > MAX_CAPTURE_WIRES / 8)
    throw damaged(`its unitsize is not a number from 1 to ${MAX_CAPTURE_WIRES / 8}`);
  if (Number(keys.get("total analog")) > 0) remarks.notes.push("Left out its analogue channels.");

  const builder = new CaptureBuilder();
  /** By bit of a sample. A channel that was switched off has no name. */
  const wires = Array.from({ length: sampleBytes * 8 }, (_, bit) => {
    const name = keys.get(`probe${bit + 1}`);
    return name ? builder.addWire(name) : null;
  });
  const chunks = chunksOf(entries, stem);
  const total = chunks.reduce((sum, { size }) => sum + size, 0);
  checkSize("Unpacked, this session", total, MAX_UNZIPPED_BYTES);
  if (total % sampleBytes !== 0) throw damaged("its last sample is cut short");

  const before = new Uint8Array(sampleBytes);
  const named = before.map((_, place) =>
    wires
      .slice(place * 8, place * 8 + 8)
      .reduce((mask: number, wire, bit) => (wire === null ? mask : mask | (1 << bit)), 0),
  );
  let [sample, place] = [0, 0];
  for (const chunk of chunks) {
    const data = unpackEntry(bytes, chunk);
    for (let at = 0; at < data.length; at++) {
      const changed = (sample === 0 ? 0xff : data[at] ^ before[place]) & named[place];
      for (let bit = 0; changed >> bit !== 0; bit++)
        if ((changed >> bit) & 1)
          builder.set(wires[place * 8 + bit] as number, sample * stepNs, (data[at] >> bit) & 1);
      before[place] = data[at];
      if (++place < sampleBytes) continue;
      place = 0;
      sample++;
    }
  }
  return builder.finish(0, sample * stepNs, stepNs);
}
