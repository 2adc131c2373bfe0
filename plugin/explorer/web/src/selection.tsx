// The table of selected vertices, and its CSV.
import { type Dataset, cell, counted } from "./dataset";
import { download } from "./source";
import { type Picking, VertexButton } from "./vertex";

const MOST_SHOWN = 200;

function toCsv(data: Dataset, vertices: number[]): Blob {
  const { dim } = data.summary;
  const field = (value: string | number) =>
    typeof value === "string"
      ? `"${value.replaceAll('"', '""')}"`
      : Number.isNaN(value)
        ? ""
        : value;
  const prefixes = data.compared ? "ab" : "xy";
  const titles = data.layers.flatMap((_, layer) =>
    Array.from({ length: dim }, (_, c) => prefixes[layer] + (c + 1)),
  );
  const lines = vertices.map((vertex) => [
    data.names[vertex],
    ...data.layers.flatMap(({ positions }) =>
      Array.from(positions.subarray(vertex * dim, (vertex + 1) * dim), (value) =>
        Number(value.toPrecision(7)),
      ),
    ),
    ...data.columns.map((column) => column.values[vertex]),
  ]);
  const rows = [["name", ...titles, ...data.columns.map((column) => column.name)], ...lines];
  return new Blob(
    rows.map((row) => `${row.map(field).join(",")}\n`),
    { type: "text/csv" },
  );
}

export function Selection({
  vertices,
  onClear,
  ...picking
}: Picking & { vertices: number[]; onClear(): void }) {
  const { data } = picking;
  return (
    <section class="selection" aria-label="Selection">
      <div class="bar">
        <strong>{counted(vertices.length)} selected</strong>
        {vertices.length > MOST_SHOWN && (
          <small>The first {MOST_SHOWN} are listed; the CSV has all.</small>
        )}
        <button onClick={() => download("selection.csv", toCsv(data, vertices))}>Export CSV</button>
        <button onClick={onClear}>Clear</button>
      </div>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>name</th>
              {data.columns.map((column) => (
                <th>{column.name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {vertices.slice(0, MOST_SHOWN).map((vertex) => (
              <tr key={vertex}>
                <td>
                  <VertexButton {...picking} names={data.names} vertex={vertex} />
                </td>
                {data.columns.map((column) => (
                  <td>{cell(column, vertex)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
