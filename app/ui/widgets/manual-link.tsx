import type { ReactNode } from "react";
import { showManual, type Topic } from "../state/manual.ts";

/** Text that opens the manual at its section. */
export function ManualLink({ topic, children }: { topic: Topic; children: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      className="link"
      title="Read about it in the manual"
      onClick={() => showManual(topic)}
    >
      {children}
    </button>
  );
}
