// What differs between two sides: the vertices that changed, and the groups that gained or lost ties.
import {
  type Contrast,
  type TestedTie,
  adjustmentOf,
  isScaled,
  isSignificant,
  untestableOf,
} from "../analysis/contrast";
import type { Grouping } from "../analysis/grouping";
import { type TieGroup, tieGroupsOf } from "../analysis/tie-cells";
import { type Dataset, hasOrderedTies, isRanked } from "../data/dataset";
import { amount, changeOf, countOf, counted, percent, shortened, show } from "../data/format";
import { useWorkspace } from "./context";
import { EdgeEffects } from "./edge-effects";
import { MoveRanking } from "./following";
import { LevelDot, VertexList } from "./lists";
import { TieMatrix } from "./tie-matrix";

function ChangeRanking() {
  const { data, ranking, contrast } = useWorkspace();
  if (!contrast || ranking.length === 0) return null;
  const { pairs = [], groups = [] } = data.summary;
  const { changed = 0, p_adjusted: adjusted = 0 } = contrast.findings ?? {};
  const untestable = untestableOf(data, contrast);
  const verb = pairs.length > 0 ? "differ" : "changed";
  const items = (most: number) =>
    ranking
      .slice(0, most)
      .map(({ vertex, score, adjusted }) => ({ vertex, cells: [show(score), show(adjusted)] }));
  return (
    <VertexList
      title={
        changed ? `${counted(changed)} ${verb}` : untestable ? "Highest scores" : `None ${verb}`
      }
      units={["score", "adj. p"]}
      count={ranking.length}
      items={items}
      first={10}
    >
      {pairs.length > 1 && (
        <p class="hint">
          Between <q>{contrast.sides[0].title}</q> and <q>{contrast.sides[1].title}</q>
          {!isSignificant(data, adjusted) && ", which do not differ significantly as a whole"}.
          Among all {groups.length} groups,{" "}
          {countOf(data.summary.changed ?? 0, "vertex differs", "vertices differ")}.
        </p>
      )}
      {changed === 0 && (
        <p class="hint">{untestable || "No vertex stands out from chance. These come closest."}</p>
      )}
    </VertexList>
  );
}

export function Ranking() {
  const { ranking, moves } = useWorkspace();
  return ranking.length + moves.length === 0 ? null : (
    <div class="ranking">
      <ChangeRanking />
      <MoveRanking />
    </div>
  );
}

interface Props {
  contrast: Contrast;
  grouping: Grouping;
  significant: TestedTie[];
}

function TieList({ contrast, grouping, significant }: Props) {
  const { data, view, singleOut } = useWorkspace();
  const tieGroups = tieGroupsOf(contrast, grouping);
  const MOST = 6;
  return (
    <>
      {(["gained", "lost"] as const).map((kind) => {
        const ties = significant.filter((tie) => tie.change === kind);
        const row = ({ groups, ties: [a, b], p_adjusted }: TestedTie) => {
          const ends = groups.map((name) => tieGroups.get(name) as TieGroup);
          const [one, other] = ends.map((each) => each.level);
          const keys = ends.flatMap((each) => each.keys);
          const within = groups[0] === groups[1];
          return (
            <li>
              <button
                class="tie"
                aria-pressed={String(view.only) === String([...new Set(keys)])}
                onClick={() => singleOut(grouping, keys)}
              >
                <span>
                  {within && "within "}
                  <LevelDot level={one} /> {shortened(one.name, 30)}
                  {!within && (
                    <>
                      {" "}
                      {hasOrderedTies(data) ? "to" : "with"} <LevelDot level={other} />{" "}
                      {shortened(other.name, 30)}
                    </>
                  )}
                </span>
                <small>
                  <b class={kind}>{changeOf(a, b)}</b> {amount(a)} to {amount(b)}, p ={" "}
                  {show(p_adjusted)}
                </small>
              </button>
            </li>
          );
        };
        return (
          ties.length > 0 && (
            <section aria-label={`Ties ${kind}`}>
              <h3>Ties {kind}</h3>
              <ol class="rows">{ties.slice(0, MOST).map(row)}</ol>
              {ties.length > MOST && (
                <details>
                  <summary class="quiet">{ties.length - MOST} more</summary>
                  <ol class="rows">{ties.slice(MOST).map(row)}</ol>
                </details>
              )}
            </section>
          )
        );
      })}
    </>
  );
}

/** How the ties differ from plain counts or sums of weights, or "". */
function unitOfTies(data: Dataset, tested: boolean, hasOdd: boolean): string {
  const { subject, summary } = data;
  return [
    subject !== "pair" && `means for each ${subject === "series" ? "period" : "graph"}`,
    hasOdd && "without the odd periods",
    summary.trend &&
      (tested
        ? `from half a standard deviation below the mean ${summary.trend} to half above`
        : `from the lower to the higher ${summary.trend}`),
    summary.adjusted_for?.length && (tested ? "adjusted" : "not adjusted"),
    tested && (summary.unit ?? "edge") !== "edge" && "weighed by events",
    tested && isRanked(data) && "sums of ranks",
    isScaled(data) && "scaled to equal volumes",
  ]
    .filter(Boolean)
    .join(", ");
}

export function Differences({ contrast }: { contrast: Contrast }) {
  const { data, tieGroups } = useWorkspace();
  const { findings, sides } = contrast;
  const {
    effect_size: effect,
    effect_interval: interval,
    p_adjusted: adjusted,
    ties,
  } = findings ?? {};
  const { trend, trend_deviation: deviation = NaN } = data.summary;
  const unit = unitOfTies(
    data,
    ties !== undefined,
    Boolean(findings?.change && data.summary.odd_periods?.length),
  );
  const significant = contrast.ties.filter((tie) => isSignificant(data, tie.p_adjusted));
  return (
    <section aria-label="What differs">
      {trend ? (
        <h2>
          As {trend} rises{adjustmentOf(data)}
        </h2>
      ) : contrast.isOdd ? (
        <h2>
          An odd period: <q>{sides[1].title}</q> against <q>{sides[0].title}</q>
        </h2>
      ) : (
        <h2>
          {findings?.change ? `Change ${findings.change}: from` : "From"} <q>{sides[0].title}</q> to{" "}
          <q>{sides[1].title}</q>
          {adjustmentOf(data)}
        </h2>
      )}
      {typeof effect === "number" && interval && (
        <p>
          {trend
            ? `With one standard deviation, which is ${show(deviation)}, the graphs change`
            : "They differ"}{" "}
          by {percent(effect)} of the structure that they share (95% interval:{" "}
          {percent(interval[0])} to {percent(interval[1])})
          {adjusted !== undefined && `; adjusted p = ${show(adjusted)}`}.
        </p>
      )}
      {!findings && <p>No change begins here. The counts below were not tested.</p>}
      {tieGroups && (
        <>
          <h3>Ties by {tieGroups.column.name}</h3>
          <TieMatrix contrast={contrast} grouping={tieGroups} />
          {findings && significant.length === 0 && (
            <p class="hint">
              {ties
                ? untestableOf(data, contrast) || "No groups gained or lost ties beyond chance."
                : "These counts were not tested."}
            </p>
          )}
          {unit && <p class="hint">Here, ties are {unit}.</p>}
          <TieList contrast={contrast} grouping={tieGroups} significant={significant} />
        </>
      )}
      <EdgeEffects contrast={contrast} />
    </section>
  );
}
