// The two small charts: the signed spectrum, and the null distribution.
import { bin, extent, max } from "d3-array";
import { scaleLinear } from "d3-scale";
import { counted, show } from "../data/format";
import type { Summary } from "../data/summary";

const [WIDTH, HEIGHT, LEFT, BOTTOM] = [248, 120, 32, 16];

/** The eigenvalues by falling magnitude: those that were kept, then those that were examined too. */
export function Spectrum({ summary }: { summary: Summary }) {
  const values =
    summary.spectrum ?? (summary.eigenvalues ?? []).toSorted((a, b) => Math.abs(b) - Math.abs(a));
  const noise = (summary.noise_levels ?? []).map((level, k) => (values[k] < 0 ? -level : level));
  const x = scaleLinear([0, Math.max(values.length, 6)], [LEFT, WIDTH]);
  const y = scaleLinear(extent([0, ...values, ...noise]) as [number, number], [HEIGHT - BOTTOM, 6]);
  const step = x(1) - x(0);
  const cut = x(summary.dim);
  return (
    <section aria-label="Spectrum">
      <h3>
        <span class="name">Spectrum</span> {noise.length > 0 && <small>dashes: noise level</small>}
      </h3>
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`Eigenvalues ${values.map(show).join(", ")}; ${summary.dim} are kept`}
      >
        {y.ticks(4).map((tick) => (
          <>
            <line class="grid" x1={LEFT} x2={WIDTH} y1={y(tick)} y2={y(tick)} />
            <text x={LEFT - 4} y={y(tick) + 3} text-anchor="end">
              {Math.abs(tick) >= 1000 ? y.tickFormat(4, "~s")(tick) : show(tick)}
            </text>
          </>
        ))}
        {values.map((value, k) => (
          <rect
            class={k >= summary.dim ? "dropped" : value < 0 ? "negative" : "kept"}
            x={x(k) + 0.12 * step}
            width={0.76 * step}
            y={Math.min(y(value), y(0))}
            height={Math.abs(y(value) - y(0))}
          >
            <title>{show(value)}</title>
          </rect>
        ))}
        {noise.map((level, k) => (
          <line x1={x(k) + 0.05 * step} x2={x(k + 0.95)} y1={y(level)} y2={y(level)} />
        ))}
        <line class="cut" x1={cut} x2={cut} y1={0} y2={HEIGHT - BOTTOM + 3} />
        <text x={Math.min(cut, WIDTH - 24)} y={HEIGHT - 2} text-anchor="middle">
          d = {summary.dim}
        </text>
      </svg>
    </section>
  );
}

export function NullDistribution({ summary }: { summary: Summary }) {
  const { null_sample: sample = [], statistic = 0, p_value: p = 1 } = summary;
  const [least, most] = extent([...sample, statistic]) as [number, number];
  const margin = 0.03 * (most - least) || 1;
  const x = scaleLinear([least - margin, most + margin], [6, WIDTH - 6]);
  const BINS = 36; // each is then about six pixels wide
  const edges = Array.from(
    { length: BINS - 1 },
    (_, k) => least + ((most - least) * (k + 1)) / BINS,
  );
  const bins = bin()
    .domain([least, most + margin / 100])
    .thresholds(edges)(sample);
  const y = scaleLinear([0, max(bins, (each) => each.length) ?? 1], [HEIGHT - BOTTOM, 18]);
  const onRight = x(statistic) > WIDTH / 2;
  return (
    <section aria-label="Null distribution">
      <h3>
        <span class="name">If nothing differed</span>{" "}
        <small>{counted(sample.length)} replicates</small>
      </h3>
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`The observed statistic is ${show(statistic)}, with p = ${show(p)}`}
      >
        {bins.map(({ x0 = 0, x1 = 0, length }) => (
          <rect
            class="dropped"
            x={x(x0)}
            width={Math.max(1, x(x1) - x(x0) - 0.7)}
            y={y(length)}
            height={y(0) - y(length)}
          />
        ))}
        <line class="grid" x1={0} x2={WIDTH} y1={y(0)} y2={y(0)} />
        {x.ticks(4).map((tick) => (
          <text x={x(tick)} y={HEIGHT - 3} text-anchor="middle">
            {show(tick)}
          </text>
        ))}
        <line class="observed" x1={x(statistic)} x2={x(statistic)} y1={2} y2={y(0)} />
        <text x={x(statistic) + (onRight ? -5 : 5)} y={11} text-anchor={onRight ? "end" : "start"}>
          observed {show(statistic)}, p = {show(p)}
        </text>
      </svg>
    </section>
  );
}
