import { buildExample, EXAMPLES, type Example } from "../../../firmware/examples.ts";
import type { MenuItem } from "../../kit/menu-items.ts";
import { useFocus } from "../../state/focus.ts";
import { changeSetup } from "../../state/setup.ts";

async function insertExample({ id, fileName, settings }: Example): Promise<void> {
  const { bytes, symbols, lines } = buildExample(id);
  const cart = { name: `${id}.rom`, image: bytes, debugInfo: { symbols, lines } };
  const expansion = { cartType: "rom" as const, flash: null, flashChips: null, ...settings };
  if (await changeSetup({ cart, program: null, expansion }))
    useFocus.setState({ source: { file: fileName, line: 1 } });
}

export function exampleItems(): MenuItem[] {
  return EXAMPLES.map((example) => ({
    label: example.title,
    description: example.description,
    run: () => insertExample(example),
  }));
}
