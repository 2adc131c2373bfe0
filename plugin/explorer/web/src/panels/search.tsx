// The search box, whose matches become the chosen vertices; and Undo, which takes a choice back.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { search } from "../analysis/relations";
import type { Steps } from "../view";
import { useWorkspace } from "./context";

/** With the button that shows more of them. */
const matchButtons = () => [
  ...document.querySelectorAll<HTMLElement>("[aria-label=Matches] button"),
];

/** The arrows move among the matches, and from the first back up to the box. */
export function moveAmongMatches(event: KeyboardEvent) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [document.querySelector<HTMLElement>(".search input"), ...matchButtons()];
  const at = stops.indexOf(event.target as HTMLElement);
  if (!step || at < 1) return;
  event.preventDefault();
  stops[at + step]?.focus();
}

export function Search({ steps }: { steps: Steps }) {
  const { data, view, namesColumn, colouring, kept, change, visit } = useWorkspace();
  const [text, setText] = useState(view.query);
  const timer = useRef(0);
  // The box follows a query that was cleared elsewhere. Its own may be behind the typing.
  const sent = useRef(view.query);
  useLayoutEffect(() => {
    if (view.query !== sent.current) setText((sent.current = view.query));
  }, [view.query]);

  function onInput(query: string) {
    setText(query);
    clearTimeout(timer.current);
    // A large graph takes too long to search at every key.
    timer.current = setTimeout(
      () => change({ query: (sent.current = query), picked: undefined }),
      data.count > 100000 ? 300 : 0,
    );
  }

  function onEnter(query: string) {
    clearTimeout(timer.current);
    const found = search(data, (namesColumn?.values as string[]) ?? data.names, query);
    const [best] = found;
    const filtered = kept.length > 0 && best !== undefined && !kept.includes(colouring.index[best]);
    change({ query: (sent.current = query), ...(filtered && { only: [] }) });
    if (best !== undefined) visit(best, true);
  }

  /** The matches are listed only once the page has been drawn for this query. */
  const [descending, setDescending] = useState(false);
  useLayoutEffect(() => {
    if (descending) matchButtons()[0]?.focus();
    setDescending(false);
  }, [descending]);

  function onKeyDown(event: KeyboardEvent) {
    const query = (event.currentTarget as HTMLInputElement).value;
    if (!query.trim() || event.isComposing) return;
    if (event.key === "Enter") onEnter(query);
    if (event.key !== "ArrowDown") return;
    event.preventDefault();
    clearTimeout(timer.current);
    change({ query: (sent.current = query), picked: undefined });
    setDescending(true);
  }

  return (
    <div class="search" role="search">
      <input
        type="search"
        aria-label="Search by name"
        placeholder="Search"
        value={text}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <button
        aria-disabled={!steps.canUndo}
        title="Take back the last choice (Ctrl+Z)"
        onClick={() => steps.undo()}
      >
        Undo
      </button>
    </div>
  );
}
