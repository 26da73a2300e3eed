import type { ReactNode } from "react";
import { Button, type ButtonProps } from "./button.tsx";
import { type Command, commandTip, runCommand } from "./command.ts";

export function CommandButton({ command, ...rest }: ButtonProps & { command: Command }): ReactNode {
  return (
    <Button
      variant="quiet"
      icon={command.icon}
      title={commandTip(command)}
      onClick={() => runCommand(command)}
      {...rest}
    />
  );
}
