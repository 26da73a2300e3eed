import type { ReactNode } from "react";
import { Button } from "./button.tsx";

interface ChoiceProps<Value> {
  /** Its accessible name. */
  label: string;
  value: Value;
  options: readonly Value[];
  describe?(value: Value): string;
  disabled?: boolean;
  onChange(value: NoInfer<Value>): void;
}

/** A drop-down list of values of any type. */
export function Select<Value>({
  label,
  value,
  options,
  describe = String,
  disabled,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  return (
    <select
      aria-label={label}
      value={options.indexOf(value)}
      disabled={disabled}
      onChange={({ target }) => onChange(options[Number(target.value)])}
    >
      {options.map((option, index) => (
        <option key={String(option)} value={index}>
          {describe(option)}
        </option>
      ))}
    </select>
  );
}

/** A few values side by side, of which one is on. */
export function Segmented<Value>({
  label,
  value,
  options,
  describe = String,
  disabled,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  return (
    <fieldset className="segmented" aria-label={label} disabled={disabled}>
      {options.map((option) => (
        <Button
          key={String(option)}
          variant="quiet"
          pressed={option === value}
          onClick={() => onChange(option)}
        >
          {describe(option)}
        </Button>
      ))}
    </fieldset>
  );
}

interface CheckboxProps {
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}

export function Checkbox({ checked, disabled, onChange, children }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={({ target }) => onChange(target.checked)}
      />
      {children}
    </label>
  );
}
