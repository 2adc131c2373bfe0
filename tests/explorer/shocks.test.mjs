// A series with one shock and one merger, in which neither may pass for something else.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  cellsOf,
  drawn,
  explore,
  file,
  legend,
  random,
  range,
  region,
  tableOf,
} from "./using.mjs";

const [SHOCK, MERGER] = [4, 10];
const teamOf = (vertex) => "abcd"[Math.floor(vertex / 30)];
const between = ([u, v]) => [teamOf(u), teamOf(v)].sort().join("");

/** Teams a and b meet in one period. Teams c and d merge for good. */
function chance(pair, period) {
  const teams = between(pair);
  const close = teams[0] === teams[1] || (teams === "cd" && period >= MERGER);
  return close || (teams === "ab" && period === SHOCK) ? 0.4 : 0.01;
}

const pairs = range(120).flatMap((u) => range(u).map((v) => [u, v]));
const periods = range(18).map((period) => pairs.filter((pair) => random() < chance(pair, period)));
const rows = periods.flatMap((edges, period) => edges.map((edge) => `w${period},${edge}\n`));
const words = [
  file("shocks.csv", `layer,source,target\n${rows.join("")}`),
  "--labels",
  file(
    "teams.csv",
    `name,team\n${range(120)
      .map((k) => `${k},${teamOf(k)}\n`)
      .join("")}`,
  ),
  "--replicates",
  999,
];

test("a shock stays out of a change, a merger moves nobody, and an odd period has its figures", () =>
  explore([...words, "--series"], async (page) => {
    const { changes, odd_periods: odd } = tableOf("track", ...words).summary;
    assert.deepEqual(
      [...changes, ...odd].map((each) => each.period),
      [`w${MERGER}`, `w${SHOCK}`],
    );
    assert.equal((await drawn(page)).arrows, 0);

    await legend(page).filter({ hasText: /^a/ }).click();
    const counts = periods.map((edges) => edges.filter((edge) => between(edge) === "ab").length);
    const usual = counts.slice(0, MERGER).filter((_, period) => period !== SHOCK);
    const [, before] = (await cellsOf(page, /^Ties$/)).find(([name]) => name === "b");
    assert.ok(Math.abs(before - usual.reduce((sum, each) => sum + each) / usual.length) < 0.05);
    await button(page, "Clear").click();

    await button(page, `w${SHOCK} is an odd period`).click();
    const text = await region(page, "What differs").textContent();
    assert.match(text, /An odd period: w4 against w3 and w5/);
    assert.ok(text.includes(`a and b: ${(counts[3] + counts[5]) / 2} to ${counts[SHOCK]}`), text);
    assert.match(text, /cannot be judged/);
    assert.doesNotMatch(text, /No groups gained/);
  }));

test("groups of three graphs are too small to deny a difference", () => {
  const files = [0, 1, 2, 15, 16, 17].map((k) =>
    file(`g${k}.csv`, `from,to\n${periods[k].join("\n")}\n`),
  );
  const rows = files.map((path, k) => `${path},${k < 3 ? "early" : "late"}\n`);
  const groups = file("groups.csv", `graph,time\n${rows.join("")}`);
  return explore([...files, "--groups", groups, ...words.slice(1)], async (page) => {
    for (const name of ["Highest scores", "What differs"])
      assert.match(await region(page, name).textContent(), /p cannot fall below 0.1 here/);
  });
});

test("of many edges between two graphs, those drawn are of the groups that differ", () => {
  const lists = [0, 17].map((period) => periods[period]);
  const files = lists.map((edges, k) => file(`side${k}.csv`, `from,to\n${edges.join("\n")}\n`));
  return explore([...files, ...words.slice(1)], async (page) => {
    const ringed = tableOf("test", ...files, ...words.slice(1))
      .filter((row) => row.p_adjusted <= 0.05)
      .slice(0, 25)
      .map((row) => Number(row.name));
    const wanted = lists
      .flat()
      .filter((edge) => between(edge) === "cd" || edge.some((end) => ringed.includes(end)));
    assert.equal((await drawn(page)).edges, new Set(wanted.map(String)).size);
  });
});
