import { join } from "node:path";
import react from "@vitejs/plugin-react";
import type { BuildOptions, Plugin } from "vite";
import { defineConfig } from "vitest/config";
import { declarations } from "./app/build/declarations.ts";
import { manual } from "./app/build/manual.ts";
import { prebuiltBios } from "./app/build/prebuilt-bios.ts";
import { sandbox } from "./app/build/sandbox.ts";
import { serviceWorker } from "./app/build/service-worker.ts";
import { wasmModule } from "./app/build/wasm-module.ts";
import { ISOLATION_HEADERS } from "./app/cli/headers.ts";
import { TRACE_AT, TRANSACTION_BYTES } from "./app/machine/core/wasm/layout.ts";

const inApp = (path: string): string => join(import.meta.dirname, "app", path);
const machine = (): Plugin[] => [
  prebuiltBios(inApp("firmware/bios")),
  wasmModule("core", inApp("machine/core/wasm"), TRACE_AT + TRANSACTION_BYTES),
  wasmModule("rasteriser", inApp("machine/chips/gpu/wasm")),
  sandbox(inApp("script/driver")),
];

/** Compiling the WebAssembly takes most of a build, and needs no warning. */
const QUIET = { checks: { bundlerTimings: false } };

/** Vite would turn every top-level `const` into a `var`, which an engine cannot fold into the code that uses it. */
const CONSTANTS = { topLevelVar: false };

const PAGE_TESTS = "app/ui/**/*.test.{ts,tsx}";

/** What the first screen needs comes in one file, which the code that starts the worker must not wait for. */
const FIRST_SCREEN = [
  { name: "start", test: /ui\/state\/link\/thread\.ts|vite\/preload-helper/, priority: 1 },
  { name: "shell", test: /ui\/shell\/frame\/mount\.tsx/ },
];

const page: BuildOptions = {
  outDir: "dist/web",
  target: "es2023",
  license: { fileName: "third-party-licences.md" },
  // The strict CSP allows no font as a data URL, and the editor is large however it is cut.
  assetsInlineLimit: 0,
  chunkSizeWarningLimit: 4000,
  rolldownOptions: {
    ...QUIET,
    output: { codeSplitting: { groups: FIRST_SCREEN } },
  },
};

const commandLine: BuildOptions = {
  outDir: "dist/cli",
  target: "node20",
  copyPublicDir: false,
  license: page.license,
  // Chunks stay beside the entry, since `serve` finds the page relative to itself.
  rolldownOptions: {
    ...QUIET,
    input: { pioscope: "app/cli/main.ts" },
    output: { ...CONSTANTS, chunkFileNames: "[name]-[hash].js" },
  },
};

/** It imports nothing, not even from Node, so that any bundler can take it as it is. */
const library: BuildOptions = {
  outDir: "dist/library",
  target: "es2023",
  copyPublicDir: false,
  license: page.license,
  minify: false,
  lib: { entry: "app/index.ts", formats: ["es"], fileName: "index" },
  rolldownOptions: { ...QUIET, output: CONSTANTS },
};

const BUILDS: Record<string, BuildOptions> = {
  library,
  // The benchmark runner brings its own entry.
  bench: { rolldownOptions: { ...QUIET, output: CONSTANTS } },
};

export default defineConfig(({ isSsrBuild, mode }) => ({
  base: "./",
  plugins: [
    react(),
    manual(import.meta.dirname),
    machine(),
    mode === "library"
      ? declarations(inApp("build/tsconfig.declarations.json"))
      : serviceWorker(inApp("ui/shell/offline/service-worker.ts")),
  ],
  build: BUILDS[mode] ?? (isSsrBuild ? commandLine : page),
  // npm loses the dependencies of a package that it installs globally from git, so the command has none.
  ssr: isSsrBuild && mode !== "bench" ? { noExternal: true } : {},
  // ws would look for a native helper, which no bundle has.
  define: isSsrBuild
    ? { "process.env.WS_NO_BUFFER_UTIL": "true", "process.env.WS_NO_UTF_8_VALIDATE": "true" }
    : {},
  worker: { format: "es", plugins: machine, rolldownOptions: { ...QUIET, output: CONSTANTS } },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  test: {
    testTimeout: 120_000,
    projects: [
      // The page's stores are module state. All else shares a process, and so the engine's compiled code.
      { extends: true, test: { name: "page", include: [PAGE_TESTS] } },
      {
        extends: true,
        test: { name: "app", include: ["app/**/*.test.ts"], exclude: [PAGE_TESTS], isolate: false },
      },
    ],
  },
}));
