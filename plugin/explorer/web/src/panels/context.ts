// What every panel can read and do: the shown result, and the actions that steer the plots.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Grouping } from "../analysis/grouping";
import type { Shown } from "../shown";

export interface Workspace extends Shown {
  /** Picks a vertex, and brings it into view. With `zoom`, it moves closer too. */
  visit(vertex: number, zoom?: boolean): void;
  /** Moves the plot so that it holds these vertices. */
  fit(marks: Uint8Array): void;
  /** Shows only these levels. */
  singleOut(grouping: Grouping, keys: string[]): void;
  hover(vertex?: number): void;
}

export const WorkspaceContext = createContext(null as unknown as Workspace);
export const useWorkspace = () => useContext(WorkspaceContext);
