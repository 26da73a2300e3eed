import type { ReactNode } from "react";
import { BUILT_INS } from "../../../machine/expansion/catalog.ts";
import type { Control } from "../../../machine/expansion/definition.ts";
import type { MachineInput } from "../../../machine/input.ts";
import { Button } from "../../kit/button.tsx";
import { worker } from "../../state/link/worker.ts";
import { sendInput } from "../../state/setup.ts";
import { parseNumber } from "../../widgets/parse-number.ts";
import { TextInput } from "../../widgets/value-input.tsx";

function DeviceControl({ control: { title, takes, input } }: { control: Control }): ReactNode {
  if (!takes) return <Button onClick={() => sendInput(input([]) as MachineInput)}>{title}</Button>;
  const send = (text: string): Promise<void> => {
    const words = takes === "byte" ? [text] : text.trim().split(/[\s,]+/);
    const values = words.map((word) => parseNumber(word, 16, 0, takes === "byte" ? 0xff : 0xffff));
    return worker.run.input(input(values) as MachineInput);
  };
  return (
    <TextInput
      label={title}
      placeholder={`${title}, in hex`}
      size={title.length + 9}
      value=""
      onCommit={send}
    />
  );
}

/** What a built-in device lets a user do to it while it runs. */
export function DeviceControls({ id }: { id: string }): ReactNode {
  const controls = BUILT_INS.find((each) => each.id === id)?.controls;
  if (!controls) return null;
  return (
    <div className="row wrap">
      {controls.map((control) => (
        <DeviceControl key={control.title} control={control} />
      ))}
    </div>
  );
}
