// All that one plot shows, apart from its size and zoom.
import type { Colouring } from "../analysis/colouring";
import type { Caption, Extent, Place } from "../analysis/places";
import type { Tie } from "../analysis/ties";
import type { Points } from "../data/dataset";
import type { Apart } from "./guides";

/** With more vertices in view, they are drawn into pixels (raster.ts), which is faster than shapes. */
export const MOST_DISCS = 3000;
/** The most captions that stand out in frames. The rest are plain text. */
export const MOST_FRAMED = 14;

/** A vertex that changed, and where it went if that is known. */
export interface Mover {
  vertex: number;
  move?: [Place, Place];
}

export interface Picture {
  title: string;
  /** A map has none. */
  axes?: string[];
  points: Points;
  extent: Extent;
  apart?: Apart;
  colouring: Colouring;
  /** The vertices that keep their colour; by default all. */
  lit?: Uint8Array;
  /** Those of them that the reader chose, if they are few enough to need an outline. */
  outlined: number[];
  importance: ArrayLike<number>;
  nameOf(vertex: number): string;
  captions: Caption[];
  directed: boolean;
  /** The vertices of a two-mode graph that are drawn as squares. */
  onRight?: ArrayLike<number>;
  /** The ties to draw among the marked vertices, and a note if they are not all. */
  tiesAmong(marks: Uint8Array): [Tie[], string];
  picked?: number;
  ties: Tie[];
  movers: Mover[];
  /** The picked vertex's places in a series, in order. */
  path: { place: Place; title: string }[];
}
