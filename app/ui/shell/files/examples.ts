import { EXAMPLE_DEVICES } from "../../../firmware/example-sources.ts";
import { buildExample, EXAMPLES, type Example } from "../../../firmware/examples.ts";
import { OPENINGS } from "../../../firmware/openings.ts";
import type { MenuItem } from "../../kit/menu-items.ts";
import { useFocus } from "../../state/focus.ts";
import { pluggedDevices } from "../../state/own-devices.ts";
import { changeSetup } from "../../state/setup.ts";
import { useStatus } from "../../state/status.ts";
import { showOpening } from "./show-opening.ts";

async function insertExample({ id, fileName, device, settings }: Example): Promise<void> {
  const assembly = buildExample(id);
  const { bytes, symbols, lines } = assembly;
  const { resets } = useStatus.getState();
  const cart = { name: `${id}.rom`, image: bytes, debugInfo: { symbols, lines } };
  const expansion = { cartType: "rom" as const, flash: null, flashChips: null, ...settings };
  // The user's own devices stay, unless the example's might be in their way.
  const devices = device
    ? [{ name: device, source: EXAMPLE_DEVICES[device] }]
    : pluggedDevices().filter(({ name }) => !Object.hasOwn(EXAMPLE_DEVICES, name));
  if (!(await changeSetup({ cart, program: null, devices, expansion }))) return;
  useFocus.setState({ source: { file: device ?? fileName, line: 1 } });
  await showOpening(OPENINGS[id], assembly, resets);
}

export function exampleItems(): MenuItem[] {
  return EXAMPLES.map((example) => ({
    label: example.title,
    description: example.description,
    run: () => insertExample(example),
  }));
}
