import type { Recording } from "../recording.ts";
import type { History } from "./history.ts";
import type { Travel } from "./travel.ts";

/** What a search of the past works with. It may set the recording's listener, which is put back afterwards. */
export interface Replay {
  recording: Recording;
  history: History;
  travel: Travel;
}
