import type { ReactNode } from "react";
import { hex } from "../../../machine/format.ts";
import { UNTOLD } from "../../../worker/memory.ts";

interface HexRowProps {
  start: number;
  /** A negative one is unmapped. */
  bytes: Int16Array;
  cursor: number;
  /** The first digit of a byte that is being typed. */
  typed: string;
  marks: ReadonlySet<number>;
}

export function HexRow({ start, bytes, cursor, typed, marks }: HexRowProps): ReactNode {
  const text = Array.from(bytes, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·"));
  return (
    <div>
      <span className="muted">{hex(start)}</span>
      {Array.from(bytes, (byte, offset) => {
        const address = start + offset;
        const looks = [
          byte <= 0 && "muted",
          marks.has(address) && "hex-changed",
          address === cursor && "hex-cursor",
        ];
        return (
          <span
            key={address}
            className={["hex-byte", ...looks.filter(Boolean)].join(" ")}
            data-address={address}
          >
            {address === cursor && typed
              ? `${typed}_`
              : byte === UNTOLD
                ? "??"
                : byte < 0
                  ? "--"
                  : hex(byte, 2)}
          </span>
        );
      })}
      <span className="hex-text muted">{text.join("")}</span>
    </div>
  );
}
