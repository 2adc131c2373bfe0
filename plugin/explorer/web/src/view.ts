// What the reader has chosen to look at. It outlives a new run and a reload, and is saved with the
// page. So it names columns and levels, and does not point to them.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Projection } from "./analysis/projection";
import type { Dataset } from "./data/dataset";
import { fromBase64, toBase64 } from "./data/payload";
import { savedView } from "./data/source";
import { type Camera, WHOLE } from "./drawing/frame";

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
  /** A mark for each vertex. */
  selection?: Uint8Array;
  picked?: number;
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
function carryOver(view: View, before: string[], after: string[]): View {
  const { selection, picked } = view;
  const selected = new Set(selection ? before.filter((_, vertex) => selection[vertex]) : []);
  const vertex = picked === undefined ? -1 : after.indexOf(before[picked]);
  return {
    ...view,
    selection: selection && Uint8Array.from(after, (name) => +selected.has(name)),
    picked: vertex < 0 ? undefined : vertex,
  };
}

/** The view, a way to change it, and a way to write it as text. */
export function useView(data: Dataset): [View, Change, () => string] {
  const vertices = useMemo(() => fingerprint(data.names), [data]);
  const [, redraw] = useState({});
  const held = useRef<{ view: View; names: string[]; vertices: number }>();
  const state = (held.current ??= { view: restore(data, vertices), names: data.names, vertices });
  if (state.vertices !== vertices)
    Object.assign(state, {
      view: carryOver(state.view, state.names, data.names),
      names: data.names,
      vertices,
    });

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
    state.view = { ...state.view, ...changes };
    redraw({});
  };
  return [state.view, change, written];
}
