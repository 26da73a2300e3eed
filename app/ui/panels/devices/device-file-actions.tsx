import type { ReactNode } from "react";
import { Button } from "../../kit/button.tsx";
import { showDeviceFile, unplugDevice } from "../../state/own-devices.ts";

export function DeviceFileActions({ name }: { name: string }): ReactNode {
  return (
    <div className="row">
      <Button title="Show it in the editor" onClick={() => showDeviceFile(name)}>
        {name}
      </Button>
      <Button title="Take it off the port, and reset" onClick={() => unplugDevice(name)}>
        Unplug
      </Button>
    </div>
  );
}
