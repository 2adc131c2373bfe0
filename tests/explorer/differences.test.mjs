// Two graphs, groups and a series in Chromium, each with a change that was planted.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  blocks,
  button,
  cellsOf,
  drawn,
  edgesOf,
  explore,
  file,
  find,
  headline,
  lines,
  listed,
  region,
  runAgain,
  tableOf,
} from "./using.mjs";

const MODEL = "--vertices 150 --blocks 3 --within 0.4 --between 0.02";
const blockOf = (name) => Math.floor(name / 50);

/** A draw in which, if `changed`, vertex 5 has left the first block for the last, and the first two
 * blocks have more ties. Every edge of vertex 5 then weighs 2. */
function draw(name, seed, changed) {
  let edges = edgesOf(blocks("draw.txt", `${MODEL} --seed ${seed}`));
  if (changed) {
    edges = edges.filter(([u, v]) => !((u === "5" && v > 15) || v === "5"));
    for (let k = 100; k < 130; k++) edges.push(["5", String(k)]);
    for (let k = 0; k < 200; k++)
      edges.push([String(10 + (k % 40)), String(50 + ((7 * k + seed) % 49))]);
  }
  const distinct = [
    ...new Set(edges.map((pair) => `${pair.join(" ")} ${changed && pair[0] === "5" ? 2 : 1}\n`)),
  ];
  return file(name, distinct.join(""));
}

const neighbours = (path, name) =>
  edgesOf(path).flatMap(([u, v]) => (u === name ? [v] : v === name ? [u] : []));

test("two graphs show who gained ties with whom, who moved, and that vertex's edges", () => {
  const [before, after] = [draw("before.txt", 1, false), draw("after.txt", 2, true)];
  const words = [before, after, "--weighted"];
  return explore(words, async (page) => {
    const table = tableOf("test", ...words);
    assert.match(await page.locator("header").textContent(), /before.txt against after.txt/);
    assert.equal((await headline(page)).trim(), table.summary.verdict);
    const leaders = table.summary.communities.map((each) => each.leaders[0]);
    const [tie] = table.summary.ties;
    const ends = tie.groups.map((group) => leaders[group - 1]);
    assert.deepEqual(ends.map(blockOf).sort(), [0, 1]);
    const first = region(page, "Ties gained").getByRole("button").first();
    for (const text of [
      ...ends.map((name) => `${name} et al.`),
      `${tie.ties[0]} to ${tie.ties[1]}`,
    ])
      assert.ok((await first.textContent()).includes(text), text);
    assert.match(
      await page.locator(".matrix").textContent(),
      new RegExp(`et al.: ${tie.ties[0]} to ${tie.ties[1]}`),
    );
    assert.ok((await drawn(page)).arrows > 0);

    await region(page, "changed").locator(".vertex").first().click();
    assert.deepEqual((await cellsOf(page, "changed"))[0].slice(0, 2), [
      "5",
      String(+(+table[0].score).toPrecision(3)),
    ]);
    const [old, now] = [before, after].map((path) => neighbours(path, "5"));
    const names = async (title) => (await cellsOf(page, title, true)).map(([name]) => name).sort();
    assert.deepEqual(await names("Edges gained"), now.filter((name) => !old.includes(name)).sort());
    assert.deepEqual(await names("Edges lost"), old.filter((name) => !now.includes(name)).sort());
    assert.deepEqual(
      (await cellsOf(page, "Edges reweighted", true)).sort(),
      old
        .filter((name) => now.includes(name))
        .map((name) => [name, "1", "2"])
        .sort(),
    );
    assert.equal((await drawn(page)).arrows, 1);
    await button(page, "after.txt").click();
    assert.equal((await drawn(page)).edges, now.length);
  });
});

test("the plots of two graphs move together, and a run can be cancelled", () =>
  explore(
    [blocks("a.txt"), blocks("b.txt", "--vertices 600 --blocks 3 --within 0.3 --seed 2")],
    async (page) => {
      await button(page, "Dimensions").click();
      await page.locator("canvas").first().focus();
      for (const key of "+++") await page.keyboard.press(key);
      for (const plot of [0, 1]) assert.ok((await drawn(page, plot)).visible < 600);
      await runAgain(page, { replicates: "1000000" });
      await page.getByRole("progressbar").waitFor();
      await button(page, "Cancel").click();
      assert.match(await page.getByRole("alert").textContent(), /cancel/i);
      assert.match(await region(page, "Null distribution").textContent(), /999 replicates/);
    },
  ));

const series = Array.from({ length: 12 }, (_, k) => draw(`week${k + 1}.txt`, k + 1, k >= 7));

test("groups show each graph as a point, apart by group, and the vertices that differ", () => {
  const groups = file(
    "groups.csv",
    `graph,kind\n${series.map((_, k) => `week${k + 1},${k < 7 ? "old" : "new"}\n`).join("")}`,
  );
  return explore([...series, "--groups", groups], async (page) => {
    const points = region(page, "Each graph").getByRole("button");
    const across = await points.evaluateAll((all) =>
      all.map((each) => each.getBoundingClientRect().x),
    );
    const [old, now] = [across.slice(0, 7), across.slice(7)];
    assert.equal(across.length, 12);
    assert.ok(Math.max(...old) < Math.min(...now) || Math.max(...now) < Math.min(...old));
    assert.equal(
      (await listed(page, /^\d+ differ/))[0],
      tableOf("compare", ...series, "--groups", groups)[0].name,
    );
    await points.nth(3).press("Enter");
    assert.equal((await drawn(page)).edges, lines(series[3]).length);
    await runAgain(page, { replicates: "99" });
    await page.waitForFunction(() => document.querySelector("h1").textContent.includes("p = 0.01"));
    assert.match(
      await page.getByLabel("Equivalent command").textContent(),
      /--groups \S*groups.csv/,
    );
  });
});

test("a series has its change point, scrubs the map, and shows a vertex's path", () =>
  explore(series, async (page) => {
    assert.match(await headline(page), /changes at 1 point/);
    await button(page, "Change 1 begins in week8").click();
    assert.match(await region(page, "What differs").textContent(), /week1 – week7.*week8 – week12/);
    assert.equal((await drawn(page)).edges, lines(series[7]).length);
    await page.getByLabel("Period", { exact: true }).focus();
    await page.keyboard.press("ArrowLeft");
    assert.equal((await drawn(page)).edges, lines(series[6]).length);
    await find(page, "5");
    assert.equal(
      await region(page, "Degree in each period").getByRole("img").getAttribute("aria-label"),
      series.map((path) => neighbours(path, "5").length).join(", "),
    );
    assert.ok((await drawn(page)).path.length > 1);
  }));

test("in a two-mode series, a changed vertex is on its own side, and ties run from left to right", () => {
  const files = Array.from({ length: 10 }, (_, week) => {
    const edges = edgesOf(blocks("draw.txt", `${MODEL} --seed ${week} --directed`));
    const gained = Array.from({ length: week < 5 ? 0 : 50 }, (_, k) => [100 + k, 5]);
    return file(
      `month${week}.txt`,
      [...edges, ...gained].map((pair) => `${pair.join(" ")}\n`).join(""),
    );
  });
  return explore([...files, "--bipartite"], async (page) => {
    const [tie] = tableOf("track", ...files, "--bipartite").summary.changes[0].ties;
    const [before, after] = tie.ties.map((mean) => mean.toLocaleString("en"));
    assert.match(
      await page.locator(".matrix").textContent(),
      new RegExp(`: ${before} to ${after}`),
    );
    await region(page, "changed").locator(".vertex").first().click();
    assert.match(await page.getByRole("article").textContent(), /^5Close.*sideright/);
  });
});

test("the headline says so when one graph is simply denser", () => {
  const sparse = blocks("sparse.txt", `${MODEL} --seed 1`);
  const dense = blocks("dense.txt", `${MODEL.replace("0.4", "0.7")} --seed 2`);
  return explore([sparse, dense], async (page) =>
    assert.match(await page.locator("header").textContent(), /Note that the densities differ/),
  );
});
