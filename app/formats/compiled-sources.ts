import type { Member } from "./drop.ts";
import { C_NAME, HEADER_NAME } from "./folder.ts";
import { known } from "./identify.ts";
import { MAX_SOURCE_BYTES } from "./limits.ts";
import { decodeText } from "./text.ts";

const PREPROCESSOR = /^\s*#\s*(?:define|include|pragma|ifn?def)\b/m;

/** C has no signature, and debug information knows its files by name, so here the name decides. */
export function markCompiledSources(members: readonly Member[]): void {
  for (const member of members) {
    const { name, bytes, identity } = member;
    const isAssembly = identity?.is === "known" && identity.content.kind === "source";
    const isText = isAssembly || identity?.is === "text";
    if (!isText || bytes.length > MAX_SOURCE_BYTES || !(C_NAME.test(name) || HEADER_NAME.test(name)))
      continue;
    const { text } = decodeText(bytes);
    // Assembly has headers too, and one that a dropped source includes is already a part of that.
    if (
      isAssembly &&
      HEADER_NAME.test(name) &&
      !PREPROCESSOR.test(text) &&
      !members.some((other) => C_NAME.test(other.name))
    )
      continue;
    member.identity = known({ kind: "compiledSource", text }, "text");
  }
}
