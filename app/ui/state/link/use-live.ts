import { type DependencyList, useEffect, useState } from "react";
import { attempt } from "../../kit/notices.ts";
import { usePanelVisible } from "../../kit/panel-visible.ts";
import { type PageStatus, useStatus } from "../status.ts";
import { sameData } from "./same-data.ts";

/**
 * Fresh data from the worker: `useLive(() => worker.cpu.registers(), [])`. Undefined until the first answer.
 *
 * It asks when `dependencies` change, and when the machine has (ten times a second while it runs), but only while
 * the panel is visible, and one question at a time. An answer equal to the last causes no render. A narrower
 * `trigger`, such as `(status) => status.postCount`, asks less often.
 */
export function useLive<Data>(
  query: () => Promise<Data>,
  dependencies: DependencyList,
  trigger: (status: PageStatus) => unknown = (status) => status.revision,
): Data | undefined {
  const [data, setData] = useState<Data>();
  const visible = usePanelVisible();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the caller lists what the two functions depend on
  useEffect(() => {
    if (!visible) return undefined;
    let [asking, stale, closed] = [false, false, false];
    let last: Data | undefined;
    const ask = async (): Promise<void> => {
      const answer = await query();
      if (closed || (last !== undefined && sameData(last, answer))) return;
      last = answer;
      setData(() => answer);
    };
    const refresh = async (): Promise<void> => {
      stale = true;
      if (asking) return;
      asking = true;
      while (stale && !closed) {
        stale = false;
        await attempt(ask());
      }
      asking = false;
    };
    void refresh();
    const unsubscribe = useStatus.subscribe((now, before) => {
      if (now.timeline !== before.timeline || trigger(now) !== trigger(before)) void refresh();
    });
    return () => {
      closed = true;
      unsubscribe();
    };
  }, [visible, ...dependencies]);
  return data;
}
