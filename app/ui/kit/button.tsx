import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

export interface ButtonProps extends ComponentProps<"button"> {
  icon?: LucideIcon;
  /** `quiet` has no border until it is hovered. A button with only an icon is quiet by default. */
  variant?: "plain" | "primary" | "quiet";
  /** Makes it a toggle. */
  pressed?: boolean;
}

/** A button with no text takes its name from `title`. */
export function Button({
  icon: Icon,
  variant,
  pressed,
  children,
  className = "",
  ...rest
}: ButtonProps): ReactNode {
  const look = variant ?? (children ? "plain" : "quiet");
  return (
    <button
      type="button"
      className={`button button-${look} ${className}`}
      aria-label={children ? undefined : rest.title}
      aria-pressed={pressed}
      {...rest}
    >
      {Icon && <Icon size={14} aria-hidden />}
      {children}
    </button>
  );
}
