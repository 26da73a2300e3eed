import type { ReactNode } from "react";
import { BUS_DEVICE_INFO, BUS_DEVICES } from "../../machine/bus/control-registers.ts";
import type { AccessKind } from "../../machine/bus/trace.ts";
import type { TransactionFilter } from "../../machine/bus/transaction-filter.ts";
import { hex } from "../../machine/format.ts";
import { physical } from "../../machine/memory.ts";
import { Select } from "../kit/choice.tsx";
import { worker } from "../state/link/worker.ts";
import { parseNumber } from "./parse-number.ts";
import { TextInput } from "./value-input.tsx";

export const KIND_TITLES: Readonly<Record<AccessKind, string>> = {
  fetch: "fetch",
  load: "read",
  store: "write",
  dmaRead: "DMA read",
  dmaWrite: "DMA write",
};

const KIND_CHOICES: Readonly<Record<string, readonly AccessKind[] | undefined>> = {
  "Any kind": undefined,
  "No fetches": ["load", "store", "dmaRead", "dmaWrite"],
  Reads: ["load", "dmaRead"],
  Writes: ["store", "dmaWrite"],
  Fetches: ["fetch"],
  DMA: ["dmaRead", "dmaWrite"],
};

async function parseRange(text: string): Promise<TransactionFilter["range"]> {
  if (text.trim() === "") return undefined;
  const [first, last = first] = await Promise.all(text.split("..", 2).map((end) => worker.cpu.evaluate(end)));
  if (physical(last) < physical(first)) throw new RangeError("The range ends before it starts.");
  return { first, last };
}

function parseValue(text: string): TransactionFilter["value"] {
  if (text.trim() === "") return undefined;
  const [bits, mask = 0xffffffff] = text.split("&", 2).map((part) => parseNumber(part, 16, 0, 0xffffffff));
  return { bits, mask };
}

/** The same four fields filter the list and make a trigger. */
export function FilterFields({
  filter,
  onChange,
}: {
  filter: TransactionFilter;
  onChange(filter: TransactionFilter): void;
}): ReactNode {
  const { devices, kinds, range, value } = filter;
  const kindNames = Object.keys(KIND_CHOICES);
  return (
    <>
      <Select
        label="Device"
        value={devices?.[0] ?? null}
        options={[null, ...BUS_DEVICES]}
        describe={(device) => (device ? BUS_DEVICE_INFO[device].title : "Any device")}
        onChange={(device) => onChange({ ...filter, devices: device ? [device] : undefined })}
      />
      <Select
        label="Kind"
        value={kindNames.find((name) => `${KIND_CHOICES[name]}` === `${kinds}`) ?? kindNames[0]}
        options={kindNames}
        onChange={(name) => onChange({ ...filter, kinds: KIND_CHOICES[name] })}
      />
      <TextInput
        label="Address range"
        placeholder="from..to"
        title="An address, or two with .. between them"
        style={{ flex: "2 1 60px", width: 0 }}
        value={range ? [...new Set([range.first, range.last])].map((end) => hex(end)).join("..") : ""}
        onCommit={async (text) => onChange({ ...filter, range: await parseRange(text) })}
      />
      <TextInput
        label="Value"
        placeholder="value"
        title="In hex, and perhaps & with a mask"
        style={{ flex: "1 1 44px", width: 0 }}
        value={
          value ? hex(value.bits, 2) + (value.mask >>> 0 === 0xffffffff ? "" : `&${hex(value.mask, 2)}`) : ""
        }
        onCommit={(text) => onChange({ ...filter, value: parseValue(text) })}
      />
    </>
  );
}
