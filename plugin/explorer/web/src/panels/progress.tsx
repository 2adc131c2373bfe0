// How far the server has come with its work.
import { useEffect, useState } from "preact/hooks";
import { type ListKind, type Progress, watchLists } from "../data/source";

export function ProgressBar({ state }: { state: Progress }) {
  return (
    <>
      {state.fraction >= 0 ? <progress value={state.fraction} /> : <progress />}
      <small>
        {state.phase}
        {state.secondsLeft >= 1 && `, ${Math.round(state.secondsLeft)} s left`}
      </small>
    </>
  );
}

/** Of the search for one kind of list, while the page waits for it. */
export function ListProgress({ kind }: { kind: ListKind }) {
  const [state, setState] = useState<Progress>();
  useEffect(() => watchLists(kind, setState), [kind]);
  return state ? <ProgressBar state={state} /> : null;
}
