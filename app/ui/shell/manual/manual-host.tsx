import { type ComponentType, type ReactNode, useEffect, useState } from "react";
import { attempt } from "../../kit/notices.ts";
import { closeManual, type Topic, useManual } from "../../state/manual.ts";

/** The manual's text and code are loaded when it is first asked for. */
export function ManualHost(): ReactNode {
  const request = useManual((state) => state.request);
  const [Manual, setManual] = useState<ComponentType<{ topic?: Topic }> | null>(null);
  useEffect(() => {
    if (!request) return;
    const loading = import("./manual-dialog.tsx").then(({ ManualDialog }) => setManual(() => ManualDialog));
    void attempt(loading).then((isLoaded) => isLoaded || closeManual());
  }, [request]);
  return request && Manual && <Manual topic={request.topic} />;
}
