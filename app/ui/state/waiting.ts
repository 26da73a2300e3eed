import { create } from "zustand";
import type { RecordOf } from "../../formats/work.ts";

/** The last workspace opened, for as long as its machine's state has not been restored for want of a file. */
export const useWaiting = create<{ waiting: RecordOf<"waiting"> | null }>(() => ({ waiting: null }));
