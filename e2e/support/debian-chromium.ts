// Debian's own Chromium, for a machine that reaches its package mirror but not Playwright's downloads.
// It is unpacked inside node_modules, which needs no root and leaves the system's packages alone.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const FOLDER = resolve("node_modules/.cache/chromium");
const LAUNCHER = join(FOLDER, "launch");
const PACKAGES = ["chromium", "fonts-dejavu-core"];

const LAUNCH_SCRIPT = `#!/bin/sh
here=$(dirname "$0")
for folder in "$here"/lib/*-linux-gnu* "$here"/usr/lib/*-linux-gnu* "$here"/usr/lib/*-linux-gnu*/pulseaudio; do
  LD_LIBRARY_PATH="$folder\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
done
export LD_LIBRARY_PATH FONTCONFIG_FILE="$here/fonts.conf"
exec "$here/usr/lib/chromium/chromium" "$@"
`;

const FONTS = `<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <dir prefix="relative">usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

export function unpackedEarlier(): string | undefined {
  return existsSync(LAUNCHER) ? LAUNCHER : undefined;
}

export function unpackedFromDebian(): string | undefined {
  if (!existsSync("/etc/debian_version")) return undefined;
  console.error(`Unpacking Debian's Chromium into ${FOLDER}`);
  rmSync(FOLDER, { recursive: true, force: true });
  const downloads = join(FOLDER, "apt");
  for (const file of download(downloads)) execFileSync("dpkg-deb", ["--extract", file, FOLDER]);
  rmSync(downloads, { recursive: true });
  // Ubuntu's package holds only a stub.
  if (!existsSync(join(FOLDER, "usr/lib/chromium/chromium"))) return undefined;
  writeFileSync(join(FOLDER, "fonts.conf"), FONTS);
  // Last, so that an interrupted unpacking is started again.
  writeFileSync(LAUNCHER, LAUNCH_SCRIPT, { mode: 0o755 });
  return LAUNCHER;
}

/** The packages, and whatever they need that the system lacks. */
function download(folder: string): string[] {
  const [lists, archives] = [join(folder, "lists"), join(folder, "archives")];
  for (const each of [lists, archives]) mkdirSync(join(each, "partial"), { recursive: true });
  const options = [`Dir::State::Lists=${lists}`, `Dir::Cache=${folder}`, "Debug::NoLocking=1"];
  const apt = (...args: string[]) =>
    execFileSync("apt-get", ["-qq", ...options.flatMap((option) => ["-o", option]), ...args]);
  apt("update");
  apt("install", "--download-only", "--reinstall", "--no-install-recommends", ...PACKAGES);
  return readdirSync(archives).flatMap((name) => (name.endsWith(".deb") ? [join(archives, name)] : []));
}
