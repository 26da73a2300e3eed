import { baseName, type Member } from "./drop.ts";
import { known } from "./identify.ts";
import { MAX_SOURCE_BYTES } from "./limits.ts";

const READS_FILE = /\.(?:(include|loadtable|table)|incbin|import|open|openfile)[^\S\n]+"([^"\n]+)"/gi;

function keyOf(path: string): string {
  return baseName(path).toLowerCase();
}

/** Makes every file of a drop that one of its sources reads a part of that source, whatever else it might be. */
export function joinSources(members: readonly Member[]): void {
  const texts: string[] = [];
  const others = new Map<string, Member>();
  for (const member of members) {
    const { identity } = member;
    if (identity?.is === "known" && identity.content.kind === "source") texts.push(identity.content.text);
    else if (member.bytes.length <= MAX_SOURCE_BYTES) others.set(keyOf(member.name), member);
  }
  for (const text of texts) {
    for (const [, asText, name] of text.matchAll(READS_FILE)) {
      const member = others.get(keyOf(name));
      if (!member) continue;
      const { identity, bytes } = member;
      if (!asText) {
        member.identity = known({ kind: "source", text: "", data: bytes }, "data");
        // What was said of it as a ROM or a program no longer applies.
        Object.assign(member, { error: null, notes: [], warnings: [] });
      } else if (identity?.is === "text") {
        member.identity = known({ kind: "source", text: identity.text }, "text");
        texts.push(identity.text);
      }
      others.delete(keyOf(name));
    }
  }
}
