type KeyPress = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

const IS_MAC = typeof navigator !== "undefined" && /Mac|iPhone|iPad/.test(navigator.platform);

/** The press as a command would list it, such as "Ctrl+Shift+F5". On a Mac, Command counts as Ctrl. */
export function keyName(press: KeyPress): string {
  // With Alt, or on a layout that shifts its digits, `key` is some other character.
  const plain = /^Digit(\d)$/.exec(press.code) ?? (press.altKey ? /^Key(.)$/.exec(press.code) : null);
  const key = plain?.[1] ?? (press.key.length === 1 ? press.key.toUpperCase() : press.key);
  const modifiers = [
    (press.ctrlKey || press.metaKey) && "Ctrl",
    press.altKey && "Alt",
    press.shiftKey && "Shift",
  ];
  return [...modifiers.filter(Boolean), key].join("+");
}

/** As it is written on this keyboard. */
export function describeKey(name: string): string {
  return IS_MAC ? name.replace("Ctrl", "⌘").replace("Alt", "⌥") : name;
}
