// One graph in Chromium: its communities, its selections and its vertices.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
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
  headline,
  inkAt,
  lassoLeft,
  legend,
  lines,
  number,
  region,
  rowsOf,
  saved,
  tableOf,
  visit,
} from "./using.mjs";

const graph = blocks("g.txt");
const edges = edgesOf(graph);
const degree = (name) => edges.filter((pair) => pair.includes(name)).length;

test("a community shows its members and its ties as cluster finds them", () =>
  explore([graph], async (page) => {
    const table = tableOf("cluster", graph);
    const { communities, block_edges: ties } = table.summary;
    const names = communities.map(({ leaders }) => `${leaders[0]} et al.`);
    assert.match(await headline(page), /3 communities among 600 vertices/);
    assert.deepEqual(
      (await drawn(page)).names.filter((name) => name.includes("et al.")),
      names,
    );
    await legend(page).nth(1).click();
    const members = await cellsOf(page, "Leading members", true);
    const expected = table.filter(({ group }) => group === "2").map(({ name }) => name);
    assert.deepEqual(members.map(([name]) => name).sort(), expected.sort());
    assert.deepEqual(
      members.map(([, cell]) => +cell),
      expected.map(degree).sort((a, b) => b - a),
    );
    const shown = Object.fromEntries(
      (await cellsOf(page, "Ties")).map(([name, count]) => [name, number(count)]),
    );
    assert.deepEqual(shown, {
      "among themselves": ties[1][1],
      [names[0]]: ties[1][0],
      [names[2]]: ties[1][2],
    });
  }));

test("a vertex shows the edges of the file and the links of the blend", () =>
  explore([graph], async (page) => {
    await find(page, "17");
    const expected = edges
      .filter((pair) => pair.includes("17"))
      .map(([u, v]) => (u === "17" ? v : u));
    assert.deepEqual((await cellsOf(page, "Edges", true)).flat().sort(), expected.sort());
    predsub("embed", graph, "--save", `${folder}/model`);
    const links = tableOf("links", `${folder}/model`, "--method", "blend", "--top", 8).filter(
      ({ source }) => source === "17",
    );
    await region(page, "missing links").locator(".vertex").first().waitFor();
    assert.deepEqual(
      await cellsOf(page, "missing links"),
      links.map(({ target, probability }) => [target, String(+(+probability).toPrecision(3))]),
    );
  }));

async function assertSimilar(page, name, table) {
  await find(page, name);
  await region(page, "similar").locator(".vertex").first().waitFor();
  const rows = table.filter(({ source }) => source === name);
  assert.equal(rows.length, 10);
  assert.deepEqual(
    await cellsOf(page, "similar"),
    rows.map(({ target, similarity }) => [target, Math.fround(similarity).toFixed(4)]),
  );
}

test("a vertex's similar vertices are those of similar, however the page shows it", async () => {
  const table = tableOf("similar", graph, "--seed", 3);
  await explore([graph, "--seed", 3], async (page) => {
    await assertSimilar(page, "17", table);
    await button(page, "Dimensions").click();
    for (const lengths of ["raw", "normalised"]) {
      await page.getByLabel("Lengths").selectOption(lengths);
      await assertSimilar(page, "17", table);
    }
    await visit(`file://${await saved(page, "Save page")}`, (copy) =>
      assertSimilar(copy, "300", table),
    );
  });
  predsub("explore", graph, "--seed", 3, "--out", `${folder}/similar.html`);
  await visit(`file://${folder}/similar.html`, (page) => assertSimilar(page, "599", table));
});

test("a page of features finds similar vertices by its own features", () => {
  const flags = ["--kind", "features", "--dim", 6];
  predsub("embed", graph, ...flags, "--save", `${folder}/features`);
  return explore([graph, ...flags], (page) =>
    assertSimilar(page, "17", tableOf("similar", `${folder}/features`)),
  );
});

test("a lasso selects what lies inside it and passes the filter, and a click picks", () =>
  explore([graph], async (page) => {
    await lassoLeft(page);
    const chosen = rowsOf(await saved(page, "Export CSV"));
    const leftmost = tableOf("layout", graph)
      .sort((a, b) => a.x1 - b.x1)
      .slice(0, chosen.length);
    assert.ok(chosen.length > 100 && chosen.length < 500);
    assert.deepEqual(
      chosen.map(({ name }) => name).sort(),
      leftmost.map(({ name }) => name).sort(),
    );

    const { community } = chosen[0];
    await legend(page)
      .nth(community - 1)
      .click();
    const within = chosen.filter((row) => row.community === community);
    assert.ok(within.length < chosen.length);
    assert.deepEqual(rowsOf(await saved(page, "Export CSV")), within);

    await button(page, "Clear").click();
    await button(page, "Clear").click();
    const { x, y, width, height } = await page.locator("canvas").boundingBox();
    for (let step = 0.1; !(await page.getByRole("article").count()); step += 0.02) {
      assert.ok(step < 1, "no click down the middle of the plot met a vertex");
      await page.mouse.click(x + 0.5 * width, y + step * height);
    }
  }));

test("the table sorts, and scrolls to every row", () =>
  explore([graph], async (page) => {
    const names = () => page.locator("tbody td:first-child").allTextContents();
    await button(page, "Table").click();
    await button(page, "name").click();
    assert.deepEqual((await names()).slice(0, 3), ["0", "1", "2"]);
    await page.locator(".scroll").evaluate((each) => each.scrollTo({ top: 1e9 }));
    await page.getByRole("gridcell", { name: "599", exact: true }).waitFor();
    await button(page, "name").click();
    await page.getByRole("grid").focus();
    for (const key of ["End", "ArrowUp", "Enter"]) await page.keyboard.press(key);
    assert.equal((await names()).at(-1), "0");
    assert.equal(await page.getByRole("article").locator("h2").textContent(), "1");
  }));

test("the dimensions say how much they hold, and set the unreached apart", () => {
  const path = file("lonely.txt", `${readFileSync(graph)}a b\n# vertex: c\n`);
  return explore([path, "--dim", 3], async (page) => {
    await button(page, "Dimensions").click();
    await page.getByLabel("Across").selectOption("x2");
    await page.getByLabel("Up").selectOption("x3");
    await page.getByLabel("Lengths").selectOption("raw");
    const table = tableOf("embed", path, "--dim", 3);
    const [first, ...shown] = ["x1", "x2", "x3"].map((title) => {
      const mean = table.reduce((sum, row) => sum + +row[title], 0) / 600;
      return table.slice(0, 600).reduce((sum, row) => sum + (row[title] - mean) ** 2, 0);
    });
    const share = (100 * (shown[0] + shown[1])) / (first + shown[0] + shown[1]);
    const said = (await page.getByText("These axes hold").textContent()).match(/\d+/)[0];
    assert.ok(Math.abs(said - share) < 1, `${said} against ${share}`);
    assert.equal((await drawn(page)).apart, 3);
    await find(page, "c");
    await page.getByText("not connected to the rest").waitFor();
  });
});

test("a small graph shows its names, arcs and weights at once", () => {
  const path = file("small.csv", "source,target,weight\nAda,Bo,5\nBo,Cy,2\nCy,Ada,1\nCy,Zoë,-3\n");
  return explore([path, "--directed", "--weighted"], async (page) => {
    const { names, edges: count } = await drawn(page);
    assert.equal(count, 4);
    for (const name of ["Ada", "Bo", "Cy", "Zoë"]) assert.ok(names.includes(name), name);
    await find(page, "cy");
    assert.deepEqual(await cellsOf(page, "Arcs out"), [
      ["Zoë", "-3"],
      ["Ada", "1"],
    ]);
    assert.deepEqual(await cellsOf(page, "Arcs in"), [["Bo", "2"]]);
    assert.equal(await page.locator("dt:text('strength') + dd").textContent(), "6");
    await find(page, "zoe");
    await page.getByRole("heading", { name: "Zoë", exact: true }).waitFor();
  });
});

test("the CSV is quoted as the command's is, has no column twice, and is safe to open", () => {
  const names = ["=1+1", "007", "NA", 'say "hi"', "plain"];
  const field = (name) => `"${name.replaceAll('"', '""')}"`;
  const path = file(
    "odd.csv",
    `source,target\n${names.map((name, k) => `${field(name)},${field(names[(k + 1) % 5])}\n`).join("")}`,
  );
  const labels = file(
    "twice.csv",
    `id,degree,x1,community\n${names.map((name, k) => `${field(name)},${k},${k},c${k}\n`).join("")}`,
  );
  return explore([path, "--labels", labels], async (page) => {
    const firstFields = (csv) =>
      lines(csv)
        .map((line) => line.split(",")[0])
        .sort();
    await button(page, "Table").click();
    const csv = await saved(page, "Export CSV");
    predsub("layout", path, "--out", `${folder}/own.csv`);
    assert.deepEqual(firstFields(csv), firstFields(`${folder}/own.csv`));
    const titles = lines(csv)[0].split(",");
    assert.equal(new Set(titles).size, titles.length);
    for (const title of ["degree", "x1", "community"])
      assert.ok(titles.includes(title) && titles.includes(`${title}_input`), title);
    assert.match(await page.getByRole("alert").textContent(), /spreadsheet/);
    const guarded = firstFields(await saved(page, "Export for a spreadsheet"));
    assert.ok(guarded.includes('"=""=1+1"""') && guarded.includes('"=""007"""'));
  });
});

test("markup in names and attributes stays text, live and in a saved page", async () => {
  const names = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(2)>",
    "<!-- é 日本",
  ];
  const path = file(
    "markup.csv",
    `source,target\n${names.map((name, k) => `${name},${names[(k + 1) % 3]}\n`).join("")}`,
  );
  const labels = file(
    "labels.csv",
    `name,<u>kind</u>\n${names.map((name) => `${name},${name}!\n`).join("")}`,
  );
  const words = [path, "--labels", labels, "--dim", 2];
  const check = async (page) => {
    for (const name of names.toReversed()) {
      await find(page, name);
      await page.getByRole("heading", { name, exact: true }).waitFor();
      assert.equal(await page.locator("dd").last().textContent(), `${name}!`);
    }
    assert.equal(await page.locator("img, u").count(), 0);
  };
  predsub("explore", ...words, "--out", `${folder}/page.html`);
  await visit(`file://${folder}/page.html`, check);
  await explore(words, async (page) => {
    await check(page);
    await visit(`file://${await saved(page, "Save page")}`, check);
  });
});

test("70,001 vertices are all drawn, in distinct colours, and half of them can be selected", () => {
  const path = blocks("large.txt", "--vertices 70001 --blocks 2 --within 4e-4 --between 4e-5");
  const labels = Array.from({ length: 70001 }, (_, k) => `${k},kind ${k % 51},${"ab"[k % 2]}\n`);
  return explore(
    [path, "--labels", file("kinds.csv", `name,kind,parity\n${labels.join("")}`)],
    async (page) => {
      assert.equal((await drawn(page)).visible, 70001);
      await button(page, "Table").click();
      // Levels that are spread over the whole map have no captions, which would cover vertices.
      await page.getByLabel("Colour", { exact: true }).selectOption("parity");
      assert.deepEqual((await drawn(page)).names, []);
      const rows = rowsOf(await saved(page, "Export CSV"));
      const before = await inkAt(page, rows);
      assert.equal(before.filter(({ ink }) => ink === "colour").length, 70001);

      await lassoLeft(page);
      const after = await inkAt(page, rows);
      // The lasso's edge is within 2 pixels of the middle, and a lone point is 3 pixels wide.
      const sides = [
        after.filter(({ right }) => right < -5),
        after.filter(({ right }) => right > 5),
      ];
      assert.ok(sides.every(({ length }) => length > 20000));
      assert.deepEqual(
        sides.map((side) => [...new Set(side.map(({ ink }) => ink))]),
        [["colour"], ["grey"]],
      );

      await page.getByLabel("Colour", { exact: true }).selectOption("kind");
      await legend(page).nth(50).waitFor();
      const counts = await legend(page).locator(".count").allTextContents();
      assert.equal(
        counts.reduce((sum, count) => sum + number(count), 0),
        70001,
      );
      // Chromium converts the colours to CIELAB, where a distance of 2 can just be seen.
      const colours = await legend(page)
        .locator(".dot")
        .evaluateAll((dots) =>
          dots.map((dot) => {
            dot.style.color = `color-mix(in lab, ${dot.style.background}, ${dot.style.background})`;
            return getComputedStyle(dot)
              .color.match(/-?[\d.]+/g)
              .map(Number);
          }),
        );
      const least = (count) =>
        Math.min(
          ...colours
            .slice(0, count)
            .flatMap((a, k) =>
              colours.slice(0, k).map((b) => Math.hypot(...a.map((value, c) => value - b[c]))),
            ),
        );
      assert.ok(least(12) > 25 && least(24) > 20 && least(51) > 12, `${[12, 24, 51].map(least)}`);
    },
  );
});
