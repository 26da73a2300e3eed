// The plugins in this folder make these modules.

declare module "virtual:core-wasm" {
  export const CORE_WASM: Uint8Array<ArrayBuffer>;
  /** By class in the core's records.ts: each field's name, machine type and offset, as the compiler laid them out. */
  export const CORE_RECORDS: Record<string, [name: string, type: string, offset: number][]>;
}

declare module "virtual:rasteriser-wasm" {
  export const RASTERISER_WASM: Uint8Array<ArrayBuffer>;
}

declare module "virtual:bios-image" {
  export const BIOS_IMAGE: Uint8Array;
  export const BIOS_LAYOUT: import("../machine/bus/sparse-bios-rom.ts").BiosLayout;
  /** Where the kernel goes for a call that it lacks. */
  export const MISSING_CALL: number;
}

declare module "virtual:bios-debug-info" {
  export const BIOS_DEBUG_INFO: Pick<import("../asm/assemble.ts").Assembly, "symbols" | "lines">;
}

declare module "virtual:manual" {
  export const PAGES: readonly import("./manual-pages.ts").ManualPage[];
  /** Each picture's address, by its path from the project's root. */
  export const PICTURES: Readonly<Record<string, string>>;
}

declare module "virtual:quickjs" {
  export const QUICKJS_WASM: Uint8Array<ArrayBuffer>;
  export const QUICKJS_DIGEST: string;
  /** Static data lies below the stack, and the heap above it. */
  export const STACK_BOTTOM: number;
  export const STACK_TOP: number;
}

declare module "virtual:sandbox-driver" {
  /** script/driver/inside.ts and what it imports, as one module of JavaScript. */
  export const DRIVER_CODE: string;
}
