import { CircleAlert, Info, TriangleAlert, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../kit/button.tsx";
import { dismiss, type Notice, noticeKey, useNotices } from "../../kit/notices.ts";

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

function NoticeCard({ notice }: { notice: Notice }): ReactNode {
  const { kind, text, details = [], action } = notice;
  const Icon = ICONS[kind];
  const close = (): void => {
    dismiss(notice);
    notice.closed?.();
  };
  return (
    <div className={`notice notice-${kind}`} role={kind === "info" ? "status" : "alert"}>
      <Icon size={15} aria-label={kind} role="img" />
      <div className="notice-text">
        <p>{text}</p>
        {[...new Set(details)].map((detail) => (
          <p key={detail} className="muted">
            {detail}
          </p>
        ))}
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
      </div>
      <Button icon={X} title="Dismiss" onClick={close} />
    </div>
  );
}

export function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.map((notice) => (
        <NoticeCard key={noticeKey(notice)} notice={notice} />
      ))}
    </section>
  );
}
