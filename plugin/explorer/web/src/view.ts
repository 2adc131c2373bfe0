// What the reader has chosen to look at. It outlives a new run and a reload, and is saved with the
// page. So it names columns and levels, and does not point to them.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { divisionColumn, divisionNamed } from "./analysis/divisions";
import type { Projection } from "./analysis/projection";
import type { Dataset } from "./data/dataset";
import { fromBase64, toBase64 } from "./data/payload";
import { savedView } from "./data/source";
import { type Camera, WHOLE } from "./drawing/frame";
import { UndoStack, trailAfter } from "./history";

export type Tab = "map" | "dimensions";

/** What is left out takes its default for the data. */
export interface View {
  tab?: Tab;
  projection?: Projection;
  cameras: Record<Tab, Camera>;
  /** Columns. */
  names?: string;
  colour?: string;
  /** The keys of the levels that the legend's filter keeps. With none, it keeps all. */
  only: string[];
  query: string;
  /** A mark for each vertex. A search hides it, until the search is cleared. */
  selection?: Uint8Array;
  picked?: number;
  /** The vertices that were picked before, the latest last. */
  trail?: number[];
  /** The one graph or period that is shown, or -1 for all. */
  graph: number;
  /** Of groups. */
  pair?: number;
  table?: boolean;
  sort?: { column: string; descending: boolean };
}

export type Change = (changes: Partial<View>) => void;

const FIRST: View = { cameras: { map: WHOLE, dimensions: WHOLE }, only: [], query: "", graph: -1 };

/** Tells lists of vertices apart, by the FNV-1a hash of their names. */
function fingerprint(names: string[]): number {
  let hash = 0x811c9dc5;
  for (const name of names)
    for (let k = 0; k <= name.length; k++) hash = Math.imul(hash ^ name.charCodeAt(k), 0x01000193);
  return hash;
}

function toBits(marks: Uint8Array): string {
  const bits = new Uint8Array(Math.ceil(marks.length / 8));
  for (let k = 0; k < marks.length; k++) bits[k >> 3] |= marks[k] << (k & 7);
  return toBase64(bits);
}

function fromBits(text: string, count: number): Uint8Array {
  const bits = fromBase64(text);
  return new Uint8Array(count).map((_, k) => (bits[k >> 3] >> (k & 7)) & 1);
}

// A page that is saved again under the same name must open with its own view.
const storageKey = () =>
  `predsub ${location.pathname}${location.search} ${fingerprint([savedView()])}`;

function restore(data: Dataset, vertices: number): View {
  let text = savedView();
  try {
    text = sessionStorage.getItem(storageKey()) ?? text;
  } catch {
    // A notebook's frame may have no storage.
  }
  const stored = text ? JSON.parse(text) : {};
  if (stored.vertices !== vertices) return FIRST;
  return {
    ...FIRST,
    ...stored,
    selection: stored.selection && fromBits(stored.selection, data.count),
  };
}

/** The same view of another list of vertices, as after --vertices common. */
function carryOver(view: View, before: Dataset, after: Dataset): View {
  const { selection, picked } = view;
  const keys = ({ names, onRight }: Dataset) => names.map((name, k) => `${onRight?.[k]} ${name}`);
  const [old, now] = [keys(before), keys(after)];
  const selected = new Set(selection ? old.filter((_, vertex) => selection[vertex]) : []);
  const vertex = picked === undefined ? -1 : now.indexOf(old[picked]);
  return {
    ...view,
    selection: selection && Uint8Array.from(now, (key) => +selected.has(key)),
    picked: vertex < 0 ? undefined : vertex,
    trail: [],
  };
}

/** If a run finds other communities, their numbers mean other vertices. So a filter of them becomes
 * a selection of the vertices that it kept. */
function keepMembers(view: View, before: Dataset, after: Dataset): View {
  const [old, now] = [before, after].map((data) => {
    const division = divisionNamed(data, view.colour);
    const column = division ? divisionColumn(data, division) : data.community;
    return column?.name === view.colour ? (column?.values as Int32Array | undefined) : undefined;
  });
  if (!old || view.only.length === 0) return view;
  if (old.length === now?.length && old.every((number, vertex) => number === now[vertex]))
    return view;
  const kept = new Set(view.only.map(Number)); // the key of "no community" is "", which gives 0
  const selection = Uint8Array.from(
    old,
    (number, k) => +(kept.has(number) && view.selection?.[k] !== 0),
  );
  return { ...view, only: [], selection };
}

export interface Steps {
  /** The fingerprint of the vertices. */
  vertices: number;
  canUndo: boolean;
  /** Takes back the last choice; or with `forward`, makes it again. */
  undo(forward?: boolean): void;
}

/** The view, a way to change it, a way to write it as text, and ways to go back. */
export function useView(data: Dataset): [View, Change, () => string, Steps] {
  const vertices = useMemo(() => fingerprint(data.names), [data]);
  // Another run may number the vertices and the communities anew.
  const stack = useMemo(() => new UndoStack(), [data]);
  const [, redraw] = useState({});
  const held = useRef<{ view: View; data: Dataset; vertices: number }>();
  const state = (held.current ??= { view: restore(data, vertices), data, vertices });
  if (state.data !== data) state.view = keepMembers(state.view, state.data, data);
  if (state.vertices !== vertices) state.view = carryOver(state.view, state.data, data);
  Object.assign(state, { data, vertices });

  const written = () => {
    const { view } = state;
    const selection = view.selection && toBits(view.selection);
    return JSON.stringify({ ...view, selection, vertices: state.vertices });
  };
  useEffect(() => {
    addEventListener("pagehide", () => {
      try {
        sessionStorage.setItem(storageKey(), written());
      } catch {
        // Then a reload starts afresh.
      }
    });
  }, []);
  const change: Change = (changes) => {
    const before = state.view;
    const after = (state.view = { ...before, ...changes });
    if (after.picked !== before.picked && !("trail" in changes))
      after.trail = trailAfter(before, after.picked);
    stack.record(before, after);
    redraw({});
  };
  const undo = (forward = false) => {
    state.view = stack.step(state.view, forward);
    redraw({});
  };
  return [state.view, change, written, { vertices, canUndo: stack.canUndo, undo }];
}
