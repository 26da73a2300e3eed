import { Hammer } from "lucide-react";
import type { Command } from "../../kit/command.ts";

export const BUILD_COMMAND = {
  title: "Assemble, insert and reset",
  group: "File",
  keys: ["Ctrl+Enter"],
  icon: Hammer,
  run: async () => (await import("./build.ts")).buildAndRun(),
} satisfies Command;
