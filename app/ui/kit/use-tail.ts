import { type RefObject, type UIEvent, useLayoutEffect, useRef } from "react";

interface Tail {
  ref: RefObject<HTMLDivElement | null>;
  onScroll(event: UIEvent): void;
  tabIndex: number;
}

/** Props for a scrolling log that stays at its end as it grows, unless the user has scrolled away. */
export function useTail(): Tail {
  const ref = useRef<HTMLDivElement>(null);
  const isAtEnd = useRef(true);
  useLayoutEffect(() => {
    if (ref.current && isAtEnd.current) ref.current.scrollTop = ref.current.scrollHeight;
  });
  const onScroll = ({ currentTarget: { scrollHeight, scrollTop, clientHeight } }: UIEvent): void => {
    if (clientHeight > 0) isAtEnd.current = scrollHeight - scrollTop - clientHeight < 8;
  };
  return { ref, onScroll, tabIndex: 0 };
}
