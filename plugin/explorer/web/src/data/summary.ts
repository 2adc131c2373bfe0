// The parts of an operation's summary that the page reads. The manual says what each means.

/** What a test, a pair of groups and a change point all have. */
export interface Findings {
  /** Present if the test counted ties. The table "ties" has them all. */
  ties?: unknown[];
  effect_size?: number;
  effect_interval?: [number, number];
  p_adjusted?: number;
  /** The rank of a change point. */
  change?: number;
  changed?: number;
}

export interface GraphPoint {
  name: string;
  group: string;
  edges: number;
  nearest: string;
  coordinates: number[];
}

export interface Summary extends Findings {
  edges?: number;
  dim: number;
  positive: number;
  eigenvalues?: number[];
  spectrum?: number[];
  noise_levels?: number[];
  warnings: string[];
  read?: { side_titles?: [string, string] }[];

  verdict?: string;
  unit?: string;
  trusted?: boolean;
  statistic?: number;
  p_value?: number;
  alpha?: number;
  null_sample?: number[];
  scaled?: boolean;
  scale?: number;
  ties_by?: string;
  communities?: unknown[];

  groups?: { name: string }[];
  pairs?: (Findings & { groups: [string, string] })[];
  graphs?: GraphPoint[];
  coordinate_shares?: number[];

  drifts?: boolean;
  cycle?: number;
  rhythm?: string;
  changes?: (Findings & { period: string; change: number; stretch: [string, string] })[];
}
