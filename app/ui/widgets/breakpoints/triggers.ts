import type { Trigger } from "../../../debug/breakpoints/breakpoint.ts";
import { BUS_DEVICE_INFO } from "../../../machine/bus/control-registers.ts";
import type { TransactionFilter } from "../../../machine/bus/transaction-filter.ts";
import { EXCEPTION_NAMES } from "../../../machine/cpu/cop0-registers.ts";
import { count, hex } from "../../../machine/format.ts";

/** What the Add menu offers. A source line is chosen in the editor instead. */
export const NEW_TRIGGERS: readonly { title: string; trigger: Trigger }[] = [
  { title: "Code address", trigger: { kind: "code", at: "" } },
  { title: "Watchpoint", trigger: { kind: "watch", at: "", length: 4, on: "write" } },
  { title: "POST code", trigger: { kind: "post", value: null } },
  { title: "TTY text", trigger: { kind: "tty", text: "" } },
  { title: "Exception", trigger: { kind: "exception", code: null } },
  { title: "Kernel call", trigger: { kind: "kernel", call: "" } },
  { title: "Entry of a hook", trigger: { kind: "hook" } },
  { title: "Code that has not run before", trigger: { kind: "new" } },
  { title: "Memory-control write", trigger: { kind: "control" } },
  { title: "Any problem", trigger: { kind: "problem" } },
  { title: "Bus transaction", trigger: { kind: "bus", filter: { devices: ["exp1"] } } },
];

function describeFilter({ devices, kinds, range, value }: TransactionFilter): string {
  const parts = [
    devices?.map((device) => BUS_DEVICE_INFO[device].title).join(" or "),
    kinds?.join(" or ") ?? "access",
    range && `at ${hex(range.first)}h${range.last === range.first ? "" : `–${hex(range.last)}h`}`,
    value && `of ${hex(value.bits, 2)}h`,
  ];
  return parts.filter(Boolean).join(" ");
}

export function describeTrigger(trigger: Trigger): string {
  switch (trigger.kind) {
    case "code":
      return trigger.at;
    case "line":
      return `${trigger.file}:${trigger.line}`;
    case "watch":
      return `${trigger.on} of ${trigger.at}, ${count(trigger.length, "byte")}`;
    case "post":
      return trigger.value === null ? "any POST code" : `POST ${hex(trigger.value, 2)}`;
    case "tty":
      return `text ${JSON.stringify(trigger.text)}`;
    case "exception":
      return trigger.code === null ? "any fault" : `exception: ${EXCEPTION_NAMES[trigger.code]}`;
    case "kernel":
      return trigger.call ? `call of ${trigger.call}` : "any kernel call";
    case "hook":
      return "entry of a hook";
    case "new":
      return "code that has not run before";
    case "control":
      return "memory-control write";
    case "problem":
      return "any problem";
    case "bus":
      return `bus: ${describeFilter(trigger.filter)}`;
  }
}
