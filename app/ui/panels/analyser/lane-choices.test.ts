import { expect, test } from "vitest";
import { layOut, NO_CHOICES, withHeight, withLaneAt, withShown } from "./lane-choices.ts";

const lanes = (ids) => [...ids].map((id) => ({ id, title: id, kind: "line" as const, colour: "" }));
const all = lanes("abcde");
const ids = (rows) => rows.map(({ id }) => id).join("");

test("a lane moves past a hidden one, and a new one follows the lane that it belongs with", () => {
  const moved = withLaneAt(withLaneAt(NO_CHOICES, all, "a", "c"), all, "e", "b");
  expect(ids(layOut(all, lanes("acde"), moved, 100))).toBe("ecad");
  expect(ids(layOut(lanes("aXbcde"), lanes("aXbcde"), moved, 100))).toBe("ebcaXd");
});

test("the user's word on a lane goes before whether it is idle", () => {
  const choices = withShown(withShown(NO_CHOICES, "a", false), "e", true);
  expect(ids(layOut(all, lanes("abc"), choices, 100))).toBe("bce");
  expect(ids(layOut(all, lanes("abc"), { ...choices, showsIdle: true }, 100))).toBe("bcde");
});

test("the other lanes share what a resized one leaves, and stored nonsense does no harm", () => {
  const heights = (choices) => layOut(all, lanes("abc"), choices, 100).map(({ height }) => height);
  expect(heights(withHeight(NO_CHOICES, "b", 60))).toEqual([20, 60, 20]);
  expect(heights({ ...NO_CHOICES, order: ["z", "a", "a"], heights: { a: -5, b: 1e9 } })).toEqual([
    12, 120, 12,
  ]);
});
