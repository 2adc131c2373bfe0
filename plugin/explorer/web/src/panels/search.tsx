// The search box. Its matches become the chosen vertices.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { search } from "../analysis/relations";
import { useWorkspace } from "./context";

export function Search() {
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
      () => change({ query: (sent.current = query), selection: undefined, picked: undefined }),
      data.count > 100000 ? 300 : 0,
    );
  }

  function onEnter(query: string) {
    clearTimeout(timer.current);
    const found = search(data, (namesColumn?.values as string[]) ?? data.names, query);
    const [best] = found;
    const filtered = kept.length > 0 && best !== undefined && !kept.includes(colouring.index[best]);
    change({ query: (sent.current = query), selection: undefined, ...(filtered && { only: [] }) });
    if (best !== undefined) visit(best, true);
  }

  return (
    <div class="search" role="search">
      <input
        type="search"
        aria-label="Search by name"
        placeholder="Search by name or label"
        value={text}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDown={({ key, currentTarget: { value } }) =>
          key === "Enter" && value.trim() && onEnter(value)
        }
      />
    </div>
  );
}
