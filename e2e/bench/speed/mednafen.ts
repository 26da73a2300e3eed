import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { threadSeconds } from "../support/browser.ts";
import { type Engine, Missing, requireLinux, timeBySampling } from "./engine.ts";
import { MAILBOX_BYTES, MARKER, readMailbox, type Workload } from "./workloads.ts";

const SETTINGS = {
  "psx.bios_sanity": 0,
  "psx.region_autodetect": 0,
  "psx.region_default": "na",
  sound: 0,
  nothrottle: 1,
  "video.driver": "softfb",
};

const MARKER_BYTES = new Uint8Array(Uint32Array.from(MARKER).buffer);
/** The console's RAM is in a mapping between these sizes. */
const [LEAST_MAPPING, LARGEST_MAPPING] = [2 << 20, 128 << 20];
const SAMPLE_MS = 10;
/** Chosen by name, as the thread that starts Mednafen up can have used more time than a short workload. */
const EMULATION_THREAD = /MDFN Emulation/;

export function startMednafen(scratch: string): Engine {
  requireLinux();
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/games"];
  const executable = folders.map((folder) => join(folder, "mednafen")).find(existsSync);
  if (!executable) throw new Missing("install Debian's mednafen");

  return {
    async time(workload: Workload) {
      const [bios, exe] = [join(scratch, "launcher.bin"), join(scratch, "peer.exe")];
      writeFileSync(bios, workload.peer.bios);
      writeFileSync(exe, workload.peer.exe);
      const settings = Object.entries({ ...SETTINGS, "psx.bios_na": bios });
      const child = spawn(
        executable,
        [...settings.flatMap(([name, value]) => [`-${name}`, `${value}`]), exe],
        {
          env: { ...process.env, MEDNAFEN_HOME: scratch, SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" },
          stdio: "ignore",
        },
      );
      const exited = once(child, "exit");
      await once(child, "spawn");
      const pid = child.pid as number;
      const memory = openSync(`/proc/${pid}/mem`, "r");
      let mailboxAt: bigint | null = null;
      try {
        return await timeBySampling(workload, async () => {
          await sleep(SAMPLE_MS);
          if (child.exitCode !== null) throw new Error(`It exited with status ${child.exitCode}.`);
          if (mailboxAt === null) {
            // The search takes longer than a short workload does.
            child.kill("SIGSTOP");
            mailboxAt = findMarker(pid, memory);
            child.kill("SIGCONT");
          }
          const mailbox = mailboxAt === null ? null : readMailbox(readAt(memory, mailboxAt, MAILBOX_BYTES));
          if (!mailbox) return null;
          const [cpuSeconds] = threadSeconds([pid], EMULATION_THREAD);
          if (cpuSeconds === undefined) throw new Error(`It has no thread named ${EMULATION_THREAD.source}.`);
          return { ...mailbox, cpuSeconds };
        });
      } finally {
        closeSync(memory);
        child.kill("SIGKILL");
        await exited;
      }
    },
  };
}

function findMarker(pid: number, memory: number): bigint | null {
  for (const [, from, to] of readFileSync(`/proc/${pid}/maps`, "latin1").matchAll(/^(\w+)-(\w+) rw/gm)) {
    const start = BigInt(`0x${from}`);
    const length = Number(BigInt(`0x${to}`) - start);
    if (length < LEAST_MAPPING || length > LARGEST_MAPPING) continue;
    const offset = readAt(memory, start, length).indexOf(MARKER_BYTES);
    if (offset >= 0) return start + BigInt(offset);
  }
  return null;
}

function readAt(memory: number, position: bigint, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  try {
    readSync(memory, bytes, 0, length, position);
  } catch {
    // It was unmapped after the listing, and reads as zeros.
  }
  return bytes;
}
