// Going back: to the view before a choice, and to the vertex that was picked before.
import { useLayoutEffect } from "preact/hooks";
import type { View } from "./view";

/** Steps that are kept, for Undo and for Back. */
const MOST_STEPS = 50;

const hasSameSet = (a: View, b: View) =>
  a.selection === b.selection && String(a.only) === String(b.only);

/** The views that choices replaced. Looking around, as by zooming, is no choice. */
export class UndoStack {
  private past: View[] = [];
  private future: View[] = [];
  private typing = false;

  get canUndo() {
    return this.past.length > 0;
  }

  record(before: View, after: View) {
    if (hasSameSet(before, after) && before.query === after.query && before.picked === after.picked)
      return;
    // All the letters of a search make one step.
    const typing = hasSameSet(before, after) && before.query !== after.query && after.query !== "";
    if (!(typing && this.typing)) this.past = [...this.past, before].slice(-MOST_STEPS);
    this.typing = typing;
    this.future = [];
  }

  /** The view one step back or forward, or the current one if there is none. */
  step(current: View, forward: boolean): View {
    const [from, to] = forward ? [this.future, this.past] : [this.past, this.future];
    if (from.length > 0) to.push(current);
    this.typing = false;
    return from.pop() ?? current;
  }
}

/** The trail once the pick has moved on. It ends with the vertex that Back returns to. */
export function trailAfter({ trail = [], picked: left }: View, picked?: number): number[] {
  const longer = left === undefined ? trail : [...trail, left].slice(-MOST_STEPS);
  return picked !== undefined && longer.at(-1) === picked ? longer.slice(0, -1) : longer;
}

export type Visit = Pick<View, "picked" | "trail">;

/** Gives each picked vertex an entry in the browser's history. `vertices` tells lists of vertices
 * apart. A page in a frame, as in a notebook, leaves its host's history alone. */
export function useBrowserHistory(view: View, vertices: number, onReturn: (visit: Visit) => void) {
  const { picked, trail } = view;
  const framed = window !== top;
  useLayoutEffect(() => {
    const entry = history.state;
    if (framed || (entry?.vertices === vertices && entry.picked === picked)) return;
    // The gap between two vertices, as during a search, is no stop on the way back.
    const replaces = entry?.vertices !== vertices || entry.isGap;
    const isGap = picked === undefined && entry !== null;
    try {
      history[replaces ? "replaceState" : "pushState"]({ picked, trail, vertices, isGap }, "");
    } catch {
      // Browsers refuse entries that come too fast.
    }
  }, [picked, vertices]);
  useLayoutEffect(() => {
    const listener = ({ state }: PopStateEvent) =>
      state?.vertices === vertices && onReturn({ picked: state.picked, trail: state.trail });
    addEventListener("popstate", listener);
    return () => removeEventListener("popstate", listener);
  });
}
