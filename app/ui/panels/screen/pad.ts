import { PAD_BUTTONS, type PadButton } from "../../../machine/chips/pad.ts";
import { sendInput } from "../../state/setup.ts";

/** By `KeyboardEvent.code`. */
export const PAD_KEYS: Readonly<Record<string, PadButton>> = {
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowLeft: "left",
  ArrowRight: "right",
  KeyX: "cross",
  KeyC: "circle",
  KeyZ: "square",
  KeyS: "triangle",
  KeyQ: "l1",
  KeyW: "r1",
  Digit1: "l2",
  Digit2: "r2",
  Enter: "start",
  Space: "select",
};

/** The Gamepad API's standard layout. A digital pad has no stick buttons. */
const GAMEPAD_BUTTONS = "cross circle square triangle l1 r1 l2 r2 select start - - up down left right".split(
  " ",
);

const held = { keyboard: 0, gamepad: 0 };

function hold(source: keyof typeof held, buttons: number): void {
  if (held[source] === buttons) return;
  held[source] = buttons;
  sendInput({ kind: "pad", buttons: held.keyboard | held.gamepad });
}

export function pressButton(button: PadButton, down: boolean): void {
  hold("keyboard", down ? held.keyboard | PAD_BUTTONS[button] : held.keyboard & ~PAD_BUTTONS[button]);
}

export function releaseButtons(): void {
  hold("keyboard", 0);
}

/** Polls once a frame while a gamepad is connected. Returns the function that stops it. */
export function followGamepad(): () => void {
  let frame = 0;
  const poll = (): void => {
    cancelAnimationFrame(frame);
    const gamepad = navigator.getGamepads?.().find(Boolean);
    const pressed = GAMEPAD_BUTTONS.filter((_, index) => gamepad?.buttons[index]?.pressed);
    hold(
      "gamepad",
      pressed.reduce((all, name) => all | (PAD_BUTTONS[name as PadButton] ?? 0), 0),
    );
    if (gamepad) frame = requestAnimationFrame(poll);
  };
  addEventListener("gamepadconnected", poll);
  poll();
  return () => {
    removeEventListener("gamepadconnected", poll);
    cancelAnimationFrame(frame);
    hold("gamepad", 0);
  };
}
