/** Every built-in device and cart board, a line each. */
export { BARE_FLASH } from "./cart/bare-flash.ts";
export { DATEL } from "./cart/datel.ts";
export { PAR3 } from "./cart/par3.ts";
export { PLAIN_ROM } from "./cart/plain-rom.ts";
export { PSX232H } from "./cart/psx232h.ts";
export { XPLORER } from "./cart/xplorer.ts";
export { DTL_PORTS } from "./dtl-h2000.ts";
export { DUART } from "./duart/definition.ts";
export { EXP3_RAM } from "./exp3-ram.ts";
export { NOCASH } from "./nocash.ts";
export { POST } from "./post.ts";
export { REDUX } from "./redux.ts";
