import type { IDockviewPanelProps } from "dockview-react";
import { Component, type ComponentType, type ReactNode, useEffect, useState } from "react";
import { Button } from "../../kit/button.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { messageOf } from "../../kit/notices.ts";
import { PanelVisible } from "../../kit/panel-visible.ts";
import { ConsolePanel } from "../../panels/console/console-panel.tsx";
import { PANELS } from "../panels.ts";

/** A panel that fails takes nothing else with it. */
class Boundary extends Component<{ children: ReactNode }, { failure: string | null }> {
  override state = { failure: null };

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children;
    const retry = <Button onClick={() => this.setState({ failure: null })}>Try again</Button>;
    return (
      <EmptyState title="This panel has failed" action={retry}>
        {this.state.failure}
      </EmptyState>
    );
  }
}

/** Suspense would hold each panel back for a third of a second. */
function Loader({ id, wanted }: { id: string; wanted: boolean }): ReactNode {
  const [Panel, setPanel] = useState<ComponentType | null>(() => (id === "console" ? ConsolePanel : null));
  useEffect(() => {
    if (!wanted) return;
    PANELS[id]?.load().then(
      (loaded) => setPanel(() => loaded),
      (error) =>
        setPanel(() => {
          throw error;
        }),
    );
  }, [id, wanted]);
  return Panel && <Panel />;
}

export function PanelHost({ api }: IDockviewPanelProps): ReactNode {
  const [visible, setVisible] = useState(api.isVisible);
  useEffect(() => {
    setVisible(api.isVisible);
    const listener = api.onDidVisibilityChange(({ isVisible }) => setVisible(isVisible));
    return () => listener.dispose();
  }, [api]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must be able to reach it
    <div className="panel" data-panel={api.id} data-panel-title={PANELS[api.id]?.title} tabIndex={0}>
      <PanelVisible value={visible}>
        <Boundary>
          <Loader id={api.id} wanted={visible} />
        </Boundary>
      </PanelVisible>
    </div>
  );
}
