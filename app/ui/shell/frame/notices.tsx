import { CircleAlert, Info, TriangleAlert, X } from "lucide-react";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import { Button } from "../../kit/button.tsx";
import { dismiss, type Notice, noticeKey, useNotices } from "../../kit/notices.ts";

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

/** What fits in the status bar. */
const BRIEF_CHARACTERS = 90;

/** One that is soon gone lies in the status bar, so that the panels need not make room for it. */
function isBrief({ kind, text, details = [], action }: Notice): boolean {
  return kind === "info" && !action && details.length === 0 && text.length <= BRIEF_CHARACTERS;
}

/** The status bar gives up this much of its width. Only the newest brief notice shows. */
function makeRoomForBrief(section: HTMLElement | null): void {
  const newest = [...(section?.querySelectorAll<HTMLElement>(".notice-brief") ?? [])].at(-1);
  section?.parentElement?.style.setProperty("--brief-notice-width", `${newest?.offsetWidth ?? 0}px`);
}

function NoticeCard({ notice }: { notice: Notice }): ReactNode {
  const { kind, text, details = [], action } = notice;
  const Icon = ICONS[kind];
  const close = (): void => {
    dismiss(notice);
    notice.closed?.();
  };
  return (
    <div
      className={`notice notice-${kind} ${isBrief(notice) ? "notice-brief" : ""}`}
      role={kind === "info" ? "status" : "alert"}
    >
      <Icon size={15} aria-label={kind} role="img" />
      <div className="notice-text">
        <p>{text}</p>
        {[...new Set(details)].map((detail) => (
          <p key={detail} className="muted">
            {detail}
          </p>
        ))}
      </div>
      {action && (
        <Button
          onClick={() => {
            close();
            action.run();
          }}
        >
          {action.label}
        </Button>
      )}
      <Button icon={X} title="Dismiss" onClick={close} />
    </div>
  );
}

export function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  const section = useRef<HTMLElement>(null);
  useLayoutEffect(() => makeRoomForBrief(section.current));
  return (
    <section ref={section} className="notices" aria-label="Notices" aria-live="polite">
      {notices.map((notice) => (
        <NoticeCard key={noticeKey(notice)} notice={notice} />
      ))}
    </section>
  );
}
