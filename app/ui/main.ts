import { prestartWorker } from "./state/link/thread.ts";

// The machine gets ready while the rest of the page is still on its way.
if (globalThis.crossOriginIsolated) prestartWorker();
await (await import("./shell/frame/mount.tsx")).mount(document.getElementById("root") as HTMLElement);
