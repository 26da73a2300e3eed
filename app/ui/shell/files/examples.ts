import { buildExample, EXAMPLES, type Example } from "../../../firmware/examples.ts";
import { OPENINGS } from "../../../firmware/openings.ts";
import type { MenuItem } from "../../kit/menu-items.ts";
import { useFocus } from "../../state/focus.ts";
import { changeSetup } from "../../state/setup.ts";
import { useStatus } from "../../state/status.ts";
import { showOpening } from "./show-opening.ts";

async function insertExample({ id, fileName, settings }: Example): Promise<void> {
  const assembly = buildExample(id);
  const { bytes, symbols, lines } = assembly;
  const { resets } = useStatus.getState();
  const cart = { name: `${id}.rom`, image: bytes, debugInfo: { symbols, lines } };
  const expansion = { cartType: "rom" as const, flash: null, flashChips: null, ...settings };
  if (!(await changeSetup({ cart, program: null, expansion }))) return;
  useFocus.setState({ source: { file: fileName, line: 1 } });
  await showOpening(OPENINGS[id], assembly, resets);
}

export function exampleItems(): MenuItem[] {
  return EXAMPLES.map((example) => ({
    label: example.title,
    description: example.description,
    run: () => insertExample(example),
  }));
}
