import { byFileName } from "./build.ts";

export const EXAMPLE_SOURCES = byFileName(
  import.meta.glob<string>("./examples/*.s", { query: "?raw", import: "default", eager: true }),
);

export const EXAMPLE_DEVICES = byFileName(
  import.meta.glob<string>("./examples/*.ts", { query: "?raw", import: "default", eager: true }),
);
