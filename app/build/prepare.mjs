// npm's `prepare` script, so plain JavaScript: it runs before any tool is installed. `npm pack` in a new clone and
// a global install from git both call it with no node_modules.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const root = realpathSync(".");
const { name, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/**
 * To prepare a git URL, npm runs itself in a temporary clone, and hands down `--global`. That inner run links the
 * clone into the place where the package is about to be unpacked, and the package would be deleted with the clone.
 */
function strayLink() {
  const { _PACOTE_NO_PREPARE_: isInnerRun, npm_config_global_prefix: prefix } = process.env;
  if (!isInnerRun || !prefix) return null;
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  return existsSync(place) && lstatSync(place).isSymbolicLink() && realpathSync(place) === root
    ? place
    : null;
}

/** Its output goes to stderr, since scripts read the tarball's name from the stdout of `npm pack`. */
function npm(...args) {
  const here = ["--prefix", root, "--global=false", "--location=project", "--dry-run=false"];
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...args, ...here], {
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

const link = strayLink();
if (link) {
  // The outer run calls this script again, for the build.
  unlinkSync(link);
  mkdirSync(link);
} else {
  if (!Object.keys(devDependencies).every((tool) => existsSync(join("node_modules", tool))))
    npm("install", "--include=dev", "--no-save", "--no-audit", "--no-fund", "--ignore-scripts");
  npm("run", "build");
}
