import { expect, test } from "vitest";
import { RELEASED_SAMPLES } from "./released.ts";
import { openSample, runOn } from "./samples.ts";

test.for(RELEASED_SAMPLES)("$name runs on as it did in its release", ({ bytes, output }) => {
  expect(runOn(openSample(bytes))).toEqual(output);
});
