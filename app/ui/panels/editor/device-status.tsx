import type { ReactNode } from "react";
import { useSetup } from "../../state/setup.ts";
import { useSources } from "../../state/sources.ts";

/** Whether the machine has this device's file as it now reads. */
export function DeviceStatus({ file }: { file: string }): ReactNode {
  const plugged = useSetup(({ setup }) => setup?.devices?.find(({ name }) => name === file));
  const isChanged = useSources(({ files }) => files[file] !== plugged?.source);
  if (!isChanged) return <span className="clip muted">{file} is plugged in.</span>;
  return (
    <span className="clip warning">
      {file} {plugged ? "has changed since it was" : "is not"} plugged in. Ctrl+Enter plugs it in and resets.
    </span>
  );
}
