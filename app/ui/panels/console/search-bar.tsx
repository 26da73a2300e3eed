import { SearchAddon } from "@xterm/addon-search";
import type { Terminal } from "@xterm/xterm";
import { ChevronDown, ChevronUp, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Button } from "../../kit/button.tsx";

export function SearchBar({ terminal, onClose }: { terminal: Terminal; onClose(): void }): ReactNode {
  const [search, setSearch] = useState<SearchAddon>();
  const [text, setText] = useState("");
  const [isFound, setFound] = useState(true);
  useEffect(() => {
    const addon = new SearchAddon();
    terminal.loadAddon(addon);
    setSearch(addon);
    return () => addon.dispose();
  }, [terminal]);
  const find = (wanted: string, way: "findNext" | "findPrevious", incremental = false): void =>
    setFound(Boolean(search?.[way](wanted, { incremental })) || wanted === "");
  return (
    <search className="bar">
      <input
        ref={(input) => input?.focus()}
        aria-label="Search the console"
        placeholder="Search"
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          find(target.value, "findNext", true);
        }}
        onKeyDown={({ key, shiftKey }) => {
          if (key === "Enter") find(text, shiftKey ? "findPrevious" : "findNext");
          if (key === "Escape") onClose();
        }}
      />
      <Button icon={ChevronUp} title="Previous match" onClick={() => find(text, "findPrevious")} />
      <Button icon={ChevronDown} title="Next match" onClick={() => find(text, "findNext")} />
      <span className="clip warning" role="status">
        {isFound ? "" : "No match"}
      </span>
      <Button icon={X} title="Close the search" onClick={onClose} />
    </search>
  );
}
