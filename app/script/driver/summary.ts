import type { DriverData } from "./driver.ts";

const [MAX_LINES, MAX_ITEMS, MAX_TEXT] = [32, 16, 60];

function brief(value: unknown, depth: number): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT)}…` : value);
  if (typeof value !== "object" || value === null) return String(value);
  if (depth === 0) return "…";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as unknown[];
    const items = Array.from(list.slice(0, MAX_ITEMS), (item) => brief(item, depth - 1)).join(", ");
    return list.length > MAX_ITEMS ? `[${items}, … ${list.length} in all]` : `[${items}]`;
  }
  const fields = Object.entries(value).slice(0, MAX_ITEMS);
  return `{ ${fields.map(([key, item]) => `${key}: ${brief(item, depth - 1)}`).join(", ")} }`;
}

/** A device's state and its waiting events, as lines for the Devices panel. */
export function summaryOf({ state, events }: DriverData): [label: string, text: string][] {
  const waiting = events.map(({ name, due }) => `${name} at cycle ${due}`).join(", ");
  const isRecord =
    typeof state === "object" && state !== null && !Array.isArray(state) && !ArrayBuffer.isView(state);
  const fields = isRecord
    ? Object.entries(state).map(([key, value]) => [`state.${key}`, value])
    : [["state", state]];
  const lines = fields
    .slice(0, MAX_LINES)
    .map(([label, value]): [string, string] => [`${label}`, brief(value, 2)]);
  return waiting ? [["Events", waiting], ...lines] : lines;
}
