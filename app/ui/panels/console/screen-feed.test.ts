import { afterEach, expect, test, vi } from "vitest";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { feedTerminal } from "./screen-feed.ts";

vi.mock("../../state/link/worker.ts", () => ({ worker: { console: { read: vi.fn() } }, WorkerGone: Error }));

const settled = () => new Promise((resolve) => setTimeout(resolve));

function publish(timeline, duartA) {
  useStatus.setState(({ printed }) => ({ timeline, printed: { ...printed, duartA } }));
}

let close = () => {};
afterEach(() => close());

/** A terminal that shows "boot help", and whose worker has since gone back to "boot". */
async function afterGoingBack() {
  let log = "boot help";
  const screen = { text: "", whileWriting: () => {} };
  worker.console.read.mockReset().mockImplementation(async (_channel, from) => {
    if (worker.console.read.mock.calls.length > 20) throw new Error("It asks without end.");
    return { bytes: log.slice(from), end: log.length };
  });
  const write = (data, written) => {
    screen.text = data === "\x1bc" ? "" : screen.text + data;
    screen.whileWriting();
    written?.();
  };
  publish(0, log.length);
  close = feedTerminal({ write }, "duartA");
  await settled();
  expect(screen.text).toBe("boot help");
  log = "boot";
  return screen;
}

test("the terminal goes back when the news of it comes during a read that finds nothing", async () => {
  const screen = await afterGoingBack();
  screen.whileWriting = () => publish(1, 4);
  publish(0, 14);
  await settled();
  expect(screen.text).toBe("boot");
});

test("after a read that finds nothing, it waits for news and does not ask again", async () => {
  const screen = await afterGoingBack();
  publish(0, 14);
  await settled();
  expect(worker.console.read).toHaveBeenCalledTimes(2);
  publish(1, 4);
  await settled();
  expect(screen.text).toBe("boot");
});
