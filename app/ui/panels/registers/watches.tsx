import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../kit/button.tsx";
import { Flash } from "../../kit/flash.tsx";
import { useBreakpoints } from "../../state/breakpoints.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { remember } from "../../state/undo.ts";
import { TextInput } from "../../widgets/value-input.tsx";

/** Expressions whose values are kept in view. */
export function Watches(): ReactNode {
  const watches = useBreakpoints((state) => state.watches);
  const values = useLive(() => worker.cpu.watch(watches), [watches]);
  const set = (list: string[]): void =>
    useBreakpoints.setState({ watches: [...new Set(list.filter(Boolean))] });
  const remove = (index: number): void => {
    remember("Changed", { watches });
    set(watches.toSpliced(index, 1));
  };
  return (
    <section className="section stack" aria-label="Watches">
      {watches.map((watch, index) => (
        <div key={watch} className="row mono">
          <span className="muted">{watch}</span>
          <span className="clip" title={values?.[index]}>
            <Flash value={values?.[index] ?? ""} />
          </span>
          <Button icon={X} title={`Stop watching ${watch}`} onClick={() => remove(index)} />
        </div>
      ))}
      <TextInput
        label="Expression to watch"
        placeholder="Watch: [sp+10], a0:s, v0:d"
        value=""
        onCommit={(text) => set([...watches, text.trim()])}
      />
    </section>
  );
}
