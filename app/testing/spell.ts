/** Every line that a template such as "addu R, R, N" stands for. */
export function spell(template: string, choices: Readonly<Record<string, readonly unknown[]>>): string[] {
  const slot = /\b[A-Z]\b/.exec(template)?.[0];
  if (!slot) return [template];
  return choices[slot].flatMap((choice) =>
    spell(
      template.replace(new RegExp(`\\b${slot}\\b`), () => `${choice}`),
      choices,
    ),
  );
}

/** Each key lists mnemonics that share the operand templates in its value. */
export function spellForms(
  forms: Readonly<Record<string, readonly string[]>>,
  choices: Parameters<typeof spell>[1],
) {
  return Object.entries(forms).map(([names, templates]): [string, string[]] => [
    names,
    names.split(" ").flatMap((name) => templates.flatMap((form) => spell(`${name} ${form}`, choices))),
  ]);
}
