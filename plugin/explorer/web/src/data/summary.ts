// The parts of an operation's summary that the page reads. The manual says what each means.
import { extent, mean } from "d3-array";
import { show } from "./format";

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
  /** No vertex and no ties can have a smaller p-value. */
  least_p_value?: number;
}

export interface OddPeriod extends Findings {
  period: string;
  most_changed: { name: string; side?: string; score: number; p_adjusted: number }[];
}

export interface GraphPoint {
  name: string;
  group: string;
  trend?: number;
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

  trend?: string;
  trend_deviation?: number;
  adjusted_for?: string[];
  blocks?: number;
  subjects?: number;
  tested_edges?: number;
  changed_edges?: number;
  groups?: { name: string }[];
  pairs?: (Findings & { groups: [string, string] })[];
  graphs?: GraphPoint[];
  coordinate_shares?: number[];

  moves_tested?: boolean;
  drifts?: boolean;
  cycle?: number;
  rhythm?: string;
  changes?: (Findings & { period: string; change: number; stretch: [string, string] })[];
  odd_periods?: OddPeriod[];
}

/** Of classify. */
export interface PredictionSummary {
  by: string;
  unlabelled: number;
  held_out: number;
  held_out_accuracy?: number;
  beats_guessing?: boolean;
  warnings: string[];
}

/** A trend has no groups. To have two sides to draw, its graphs are parted at the mean. */
export function withHalves(summary: Summary): Summary {
  const { trend, graphs = [] } = summary;
  if (!trend) return summary;
  const middle = mean(graphs, (graph) => graph.trend) as number;
  const halfOf = (graph: GraphPoint) => +((graph.trend as number) > middle);
  const names = [0, 1].map((half) => {
    const own = graphs.filter((graph) => halfOf(graph) === half);
    const ends = new Set(extent(own, (graph) => graph.trend) as number[]);
    return `${["lower", "higher"][half]} ${trend}, ${[...ends].map(show).join(" to ")}`;
  });
  return {
    ...summary,
    groups: names.map((name) => ({ name })),
    graphs: graphs.map((graph) => ({ ...graph, group: names[halfOf(graph)] })),
  };
}
