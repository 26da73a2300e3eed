import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";
import { manualFiles, readManual } from "./manual-pages.ts";

const ID = "virtual:manual";

/** Renders the manual while the page is built, so that the page needs no Markdown library. See virtual.d.ts. */
export function manual(root: string): Plugin {
  return {
    name: "manual",
    resolveId: (id) => (id === ID ? `\0${ID}` : null),
    load(id): string | null {
      if (id !== `\0${ID}`) return null;
      for (const path of manualFiles(root)) this.addWatchFile(join(root, path));
      const { pages, links } = readManual(root);
      const shown = links.filter(({ isPicture, path }) => isPicture && existsSync(join(root, path)));
      const pictures = [...new Set(shown.map(({ path }) => path))];
      const quoted = JSON.stringify;
      return `
        ${pictures.map((path, n) => `import picture${n} from ${quoted(`${join(root, path)}?url`)};`).join("\n")}
        export const PICTURES = { ${pictures.map((path, n) => `${quoted(path)}: picture${n}`).join()} };
        export const PAGES = JSON.parse(${quoted(quoted(pages))});`;
    },
  };
}
