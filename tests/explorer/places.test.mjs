// Where the page puts a vertex that moved, on the demonstration's data, whose moves are known.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { cellsOf, drawn, explore, file, find, folder, rowsOf, tableOf } from "./using.mjs";

const source = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const packages = `${process.env.PREDSUB_BUILD}/plugin/explorer/web/node_modules`;
createRequire(`${packages}/`)("esbuild").buildSync({
  entryPoints: [source("plugin/explorer/web/src/analysis/movement.ts")],
  outfile: `${folder}/movement.mjs`,
  nodePaths: [packages],
  bundle: true,
  format: "esm",
});
const { Movement } = await import(`${folder}/movement.mjs`);

execFileSync("python3", [source("examples/make_data.py"), folder]);
const proteins = rowsOf(`${folder}/proteins.csv`);
const numberOf = (name) => Number(name.slice(1)) - 1;
const [control, treated] = ["control", "treated"].map((name) => rowsOf(`${folder}/${name}.csv`));

/** Lays out the sum of some lists of edges, as the explorer does. */
function study(lists) {
  const pooled = lists.flat().map((edge) => `${edge.source} ${edge.target} 1\n`);
  const map = { x: new Float32Array(500), y: new Float32Array(500) };
  for (const { name, x1, x2 } of tableOf("layout", file("sum.txt", pooled.join("")), "--weighted"))
    [map.x[numberOf(name)], map.y[numberOf(name)]] = [x1, x2];
  const graphs = lists.map((edges) => ({
    ends: Int32Array.from(edges.flatMap((edge) => [edge.source, edge.target].map(numberOf))),
  }));
  return { map, graphs, movement: new Movement(map, graphs) };
}

const days = rowsOf(`${folder}/days.csv`);
const STUDIES = {
  proteins: [[control, treated], 1, ["P146", "P152", "P050"], "transport", "splicing"],
  patients: [
    readdirSync(`${folder}/patients`)
      .sort()
      .map((name) => rowsOf(`${folder}/patients/${name}`)),
    6,
    ["P474", "P223"],
    "metabolism",
    "repair",
  ],
  days: [
    [...new Set(days.map((edge) => edge.time))].map((day) =>
      days.filter((edge) => edge.time === day),
    ),
    9,
    ["P013", "P488", "P110", "P099"],
    "signalling",
    "transport",
  ],
};

for (const [title, [lists, cut, names, left, joined]] of Object.entries(STUDIES))
  test(`the ${title}: what moved lies in ${left} before, and in ${joined} after`, () => {
    const { map, graphs, movement } = study(lists);
    const movers = names.map(numberOf);
    const others = proteins.map((_, k) => k).filter((k) => !movers.includes(k));
    const near = (Math.max(...map.x) - Math.min(...map.x)) / 12;
    /** The pathway of the nearest protein that stayed, unless the place is in empty space. */
    function pathwayAt([x, y]) {
      const distances = others.map((k) => Math.hypot(map.x[k] - x, map.y[k] - y));
      const least = Math.min(...distances);
      return least < near ? proteins[others[distances.indexOf(least)]].pathway : "nowhere";
    }
    const sides = [graphs.slice(0, cut), graphs.slice(cut)].map((each) => ({ graphs: each }));
    for (const vertex of movers)
      assert.deepEqual(movement.moveOf(sides, vertex).map(pathwayAt), [left, joined]);
    graphs.forEach((graph, k) => {
      const { x, y } = movement.on(graph);
      for (const vertex of movers) {
        const place = movement.placeIn(graph, vertex);
        assert.equal(pathwayAt(place), k < cut ? left : joined);
        assert.ok(Math.hypot(x[vertex] - place[0], y[vertex] - place[1]) < near / 1000);
      }
      const strays = others.filter((v) => pathwayAt([x[v], y[v]]) !== proteins[v].pathway);
      assert.ok(strays.length <= 10, `${strays.length} lie in another pathway`);
    });
  });

test("a card has the test's verdict on its vertex, and its ties by group in the legend's colours", () => {
  const files = ["control", "treated"].map((name) => `${folder}/${name}.csv`);
  return explore([...files, "--labels", `${folder}/proteins.csv`], async (page) => {
    assert.equal((await drawn(page)).arrows, 3);
    await find(page, "P146");
    const card = page.getByRole("article", { name: "Vertex" });
    assert.match(await card.textContent(), /It changed significantly/);
    const [before, after] = [control, treated].map((edges) =>
      edges.flatMap(({ source: u, target: v }) => (u === "P146" ? [v] : v === "P146" ? [u] : [])),
    );
    const lacking = (own, other, pathway) =>
      String(
        own.filter((name) => !other.includes(name) && proteins[numberOf(name)].pathway === pathway)
          .length,
      );
    assert.deepEqual(
      (await cellsOf(page, "Its ties by pathway")).slice(0, 2).sort(),
      ["splicing", "transport"].map((name) => [
        name,
        lacking(before, after, name),
        lacking(after, before, name),
      ]),
    );
    // Its community has no dot, as the legend shows pathways.
    const colours = (dots) => dots.evaluateAll((all) => all.map((dot) => dot.style.background));
    assert.deepEqual(
      await colours(card.locator("dl .dot")),
      await colours(page.locator(".legend button:has-text('transport') .dot")),
    );
    await find(page, "P001");
    assert.match(await card.textContent(), /It did not change significantly/);
  });
});
