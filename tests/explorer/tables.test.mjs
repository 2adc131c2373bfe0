// The page shows the operations' own tables. Each test holds it against the command's.
import assert from "node:assert/strict";
import { test } from "node:test";
import { predsub } from "./browser.mjs";
import {
  blocks,
  button,
  cellsOf,
  drawn,
  edgesOf,
  explore,
  file,
  find,
  folder,
  legend,
  listed,
  number,
  random,
  range,
  region,
  rowsOf,
  tableOf,
} from "./using.mjs";

const csv = (name, titles, rows) => file(name, [titles, ...rows, ""].join("\n"));
const pairs = (count) => range(count).flatMap((u) => range(u).map((v) => [u, v]));

/** One of the command's further tables. */
function further(name, ...words) {
  predsub(...words, "--table", `${name}=${folder}/further.csv`);
  return rowsOf(`${folder}/further.csv`);
}

const near = (text, value) =>
  assert.ok(
    Math.abs(number(text.replace("−", "-")) - value) <= 0.006 * Math.abs(value),
    `${text} for ${value}`,
  );

const counts = async (page) => (await legend(page).locator(".count").allTextContents()).map(number);

/** A layer of weights on all pairs of 20 vertices for each graph, with `extra` added. */
const layers = (name, count, extra) =>
  csv(
    name,
    "layer,source,target,weight",
    range(count).flatMap((k) =>
      pairs(20).map(([u, v]) => [`g${k}`, u, v, 5 + random() + extra(k, u, v)]),
    ),
  );

test("with three groups, the ranking and the card are those of the two that are chosen", () => {
  const group = (k) => "abc"[k % 3];
  const graphs = layers(
    "three.csv",
    24,
    (k, u, v) => 3 * (group(k) === "b" ? u === 19 && v === 18 : group(k) === "c" && u < 6),
  );
  const groups = csv(
    "groups.csv",
    "graph,kind",
    range(24).map((k) => [`g${k}`, group(k)]),
  );
  const words = [graphs, "--weighted", "--groups", groups, "--replicates", 499];
  return explore(words, async (page) => {
    const table = further("pair_vertices", "compare", ...words);
    for (const [second, moved] of [
      ["c", "0"],
      ["b", "19"],
    ]) {
      await page.getByLabel("Groups", { exact: true }).selectOption(`a to ${second}`);
      const names = table
        .filter((row) => row.group_a === "a" && row.group_b === second && row.p_adjusted <= 0.05)
        .map((row) => row.name);
      assert.ok(names.includes(moved));
      assert.deepEqual(
        (await cellsOf(page, new RegExp(`^${names.length} differ`), true)).map(([name]) => name),
        names,
      );
    }
    await find(page, "0");
    assert.match(
      await page.getByRole("article").textContent(),
      /It did not differ significantly from a to b/,
    );
  });
});

test("a trend draws and lists the adjusted edges, and not those of the covariate", () => {
  const motion = range(40).map(random);
  const score = motion.map((each) => each + random());
  const graphs = layers(
    "trend.csv",
    40,
    (k, u, v) => 6 * (u < 6 ? motion[k] : v > 16 ? -score[k] / 2 : 0),
  );
  const table = csv(
    "subjects.csv",
    "graph,score,motion",
    range(40).map((k) => [`g${k}`, score[k], motion[k]]),
  );
  const words = [
    graphs,
    "--weighted",
    "--groups",
    table,
    ..."--trend score --adjust motion --replicates 499".split(" "),
  ];
  return explore(words, async (page) => {
    assert.match(
      await region(page, "What differs").locator("h2").textContent(),
      /As score rises, adjusted for motion/,
    );
    const edges = further("edges", "compare", ...words).filter((row) => row.p_adjusted <= 0.05);
    assert.deepEqual(edges.flatMap((row) => [row.source, row.target]).sort(), [
      "17",
      "17",
      "18",
      "18",
      "19",
      "19",
    ]);
    const shown = await cellsOf(page, "Edges that change");
    assert.deepEqual(
      shown.map(([name]) => name),
      edges.map((row) => row.source),
    );
    shown.forEach(([, effect], k) => near(effect, +edges[k].effect));
    assert.equal((await drawn(page)).edges, 3);
  });
});

test("the matrix has all of 20 groups, and by ranks each cell agrees with its sign", () => {
  // Most edges of the first group get lighter. A few get so heavy that their sum rises.
  const [a, b] = [0, 1].map((k) =>
    csv(
      `ranks${k}.csv`,
      "source,target,weight",
      pairs(120).map(([u, v]) => [u, v, k && v < 6 ? (v === 0 ? 100 : 0.5) : 1 + random()]),
    ),
  );
  const labels = csv(
    "kinds.csv",
    "name,kind",
    range(120).map((v) => [v, `k${Math.floor(v / 6)}`]),
  );
  const words = [a, b, "--weighted", "--labels", labels, "--transform", "rank"];
  return explore(words, async (page) => {
    const cells = page.locator(".matrix g g");
    assert.equal(await cells.count(), 400);
    const [tie] = further("ties", "test", ...words);
    assert.deepEqual([tie.from, tie.change], ["k0", "lost"]);
    const cell = cells.filter({ hasText: `k0 and ${tie.to}:` }).first();
    const [, before, after] = (await cell.textContent()).match(/: (\S+) to (\S+)−$/);
    near(before, +tie.ties_a);
    near(after, +tie.ties_b);
    assert.equal(await cell.locator("rect.lost").count(), 1);
  });
});

for (const [kind, customer, product] of [
  ["their own", "c", "p"],
  ["the same", "v", "v"],
])
  test(`where the sides have ${kind} names, a product has its links, and the sides their titles`, () => {
    const edges = edgesOf(
      blocks("draw.txt", "--vertices 150 --blocks 3 --within 0.3 --between 0.02 --directed"),
    );
    const shop = (name, left, right) =>
      csv(
        name,
        "customer,product",
        edges.map(([u, v]) => [left + u, right + v]),
      );
    return explore([shop("shop.csv", customer, product), "--bipartite"], async (page) => {
      await page.getByLabel("Colour", { exact: true }).selectOption("side");
      assert.deepEqual(
        (await legend(page).locator(".name").allTextContents()).map((name) => name.trim()).sort(),
        ["customer", "product"],
      );
      await legend(page).filter({ hasText: "product" }).click();
      await region(page, "Leading members").locator(".vertex").first().click();
      const name = (await page.getByRole("article").locator("h2").textContent()).slice(1);
      const links = tableOf(
        "links",
        shop("named.csv", "c", "p"),
        "--bipartite",
        "--top",
        8,
        "--sources",
        file("one.txt", `p${name}\n`),
      );
      await region(page, "missing links").locator(".vertex").first().waitFor();
      assert.deepEqual(
        await listed(page, "missing links"),
        links.map((row) => customer + row.target.slice(1)),
      );
    });
  });

test("one graph has cluster's shares and levels, and classify's labels and doubts", () => {
  // Four communities of 60, each of three parts. One vertex in three has a label.
  const chance = (u, v) =>
    Math.floor(u / 20) === Math.floor(v / 20)
      ? 0.7
      : Math.floor(u / 60) === Math.floor(v / 60)
        ? 0.25
        : 0.01;
  const graph = csv(
    "nested.csv",
    "source,target",
    pairs(240).filter(([u, v]) => random() < chance(u, v)),
  );
  const labels = csv(
    "known.csv",
    "name,kind",
    range(80).map((k) => [3 * k, `kind${Math.floor(k / 20)}`]),
  );
  return explore([graph, "--labels", labels], async (page) => {
    const { summary } = tableOf("cluster", graph);
    const levels = further("levels", "cluster", graph);
    const sizes = (level, rows = levels) => {
      const groups = rows.map((row) => +row[`level${level}`]);
      return [...new Set(groups)]
        .sort((a, b) => a - b)
        .map((group) => groups.filter((each) => each === group).length);
    };
    await legend(page).first().click();
    assert.equal(
      (await cellsOf(page, "Ties"))[0][2],
      `${Math.round(100 * summary.communities[0].within)}%`,
    );
    await legend(page).first().click();
    for (let level = summary.level; level > 1; level--) await button(page, "Coarser").click();
    assert.deepEqual(await counts(page), [60, 60, 60, 60]);
    // The known labels name a whole community, and no part of one.
    const names = async () =>
      (await legend(page).allTextContents()).filter((each) => /^kind/.test(each));
    assert.equal((await names()).length, 4);
    await button(page, "Finer").click();
    assert.deepEqual(await counts(page), sizes(2));
    assert.equal((await names()).length, sizes(2).filter((size) => size > 30).length);
    await button(page, "Coarser").click();
    await legend(page).first().click();
    await button(page, "Open").click();
    assert.deepEqual(await counts(page), [20, 20, 20, 180]);
    await button(page, "Leave").click();
    assert.match(await page.getByRole("article").textContent(), /60 vertices/);
    await button(page, "Clear").click();

    await button(page, "Colour by prediction").click();
    assert.deepEqual(await counts(page), [60, 60, 60, 60]);
    const least = Math.min(
      ...tableOf("classify", graph, "--labels", labels).map((row) => +row.probability),
    );
    near((await cellsOf(page, "Most doubtful"))[0][1], 1 - least);
    await button(page, "Colour by doubt").click();
    // A small doubt must not get the colour of the greatest.
    assert.ok(1 - least < 0.5);
    assert.deepEqual(await page.locator(".ends span").allTextContents(), ["0", "doubt", "0.5"]);
  });
});

test("a series ranks the vertices' own moves, jumps to their dates, and follows the groups", () => {
  // Vertex 5 leaves the first block in period 4, and vertex 40 joins the third in period 9.
  const block = (v, period) =>
    v === 5 && period >= 4 ? 1 : v === 40 && period >= 9 ? 2 : Math.floor(v / 30);
  const series = csv(
    "series.csv",
    "layer,source,target",
    range(14).flatMap((period) =>
      pairs(90)
        .filter(([u, v]) => random() < (block(u, period) === block(v, period) ? 0.5 : 0.02))
        .map(([u, v]) => [`w${period}`, u, v]),
    ),
  );
  return explore([series, "--series", "--replicates", 199], async (page) => {
    assert.deepEqual((await listed(page, "2 moves")).sort(), ["40", "5"]);
    await region(page, "2 moves").getByRole("button", { name: "40" }).click();
    assert.match(await region(page, "Timeline").textContent(), /Period w9/);
    assert.match(
      await region(page, "Its own history").textContent(),
      /It moved in w9.*w0 – w8.*w9 – w13/,
    );
    await region(page, "Its own history").getByRole("button", { name: "w0 – w8" }).click();
    assert.deepEqual(await counts(page), [30, 30, 30]);
    const colours = () =>
      legend(page)
        .locator(".dot")
        .evaluateAll((all) => all.map((dot) => dot.style.background));
    const first = await colours();
    await page.keyboard.press("Escape");
    await region(page, "Communities through time").getByRole("button", { name: "in w4" }).click();
    assert.deepEqual((await counts(page)).sort(), [29, 30, 31]);
    assert.deepEqual(await colours(), first);
  });
});

test("a pair that scores 0 or less is no likely link", () => {
  // Too few edges for the blend, so the model scores: 0 between the two components.
  const path = file("parts.csv", "from,to\na,b\nb,c\nx,y\n");
  return explore([path, "--dim", 1], async (page) => {
    await find(page, "a");
    await region(page, "missing links").locator(".vertex").first().waitFor();
    assert.deepEqual(await listed(page, "missing links"), ["c"]);
  });
});
