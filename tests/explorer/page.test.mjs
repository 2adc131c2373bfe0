// The page in Chromium, used as a person would use it.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, before, test } from "node:test";
import { launch, open, predsub, serve } from "./browser.mjs";

const folder = mkdtempSync(`${tmpdir()}/predsub-`);
const data = process.env.PREDSUB_DATA;
const skip = !data && "PREDSUB_DATA is not set";
const graph = `${folder}/g.txt`;
let browser;

const blocks = (out, ...more) =>
  predsub(
    "generate",
    "--vertices",
    600,
    "--blocks",
    3,
    "--within",
    0.3,
    "--between",
    0.03,
    "--out",
    out,
    ...more,
  );

before(async () => {
  browser = await launch();
  blocks(graph);
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

async function visit(address, use, options) {
  const page = await open(browser, address, options);
  try {
    await use(page);
    assert.deepEqual(page.trouble, []);
  } finally {
    await page.close();
  }
}

async function explore(words, use, options) {
  const server = await serve(...words);
  await visit(server.address, use, options).finally(server.stop);
}

const visible = async (page) => {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  return page
    .locator("canvas")
    .evaluateAll((all) => all.map((each) => Number(each.dataset.visible)));
};
const rows = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.replaceAll('"', "").split(","));
const listed = (page, title) =>
  page.getByRole("region", { name: title }).locator(".vertex").allTextContents();

async function find(page, name) {
  await page.getByLabel("Search by name").fill(name);
  await page.keyboard.press("Enter");
  await page.getByRole("region", { name: "Nearest" }).first().waitFor();
}

async function saved(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText(button).click(),
  ]);
  await download.saveAs(`${folder}/${download.suggestedFilename()}`);
  return `${folder}/${download.suggestedFilename()}`;
}

test("a vertex shows the edges of the file and the links of the command", () =>
  explore([graph], async (page) => {
    await find(page, "17");
    const card = page.getByRole("region", { name: "Edges" });
    while (await card.getByText("Show more").count()) await card.getByText("Show more").click();
    const ends = readFileSync(graph, "utf8")
      .split("\n")
      .map((line) => line.split(/\s/));
    const expected = ends
      .filter((pair) => pair.includes("17"))
      .map(([u, v]) => (u === "17" ? v : u));
    assert.deepEqual((await listed(page, "Edges")).sort(), expected.sort());

    predsub("embed", graph, "--out", `${folder}/x.csv`);
    const x = new Map(rows(`${folder}/x.csv`).map(([name, ...rest]) => [name, rest.slice(0, 3)]));
    const score = (name) => x.get(name).reduce((sum, value, k) => sum + value * x.get("17")[k], 0);
    const missing = [...x.keys()].filter((name) => name !== "17" && !expected.includes(name));
    missing.sort((a, b) => score(b) - score(a));
    assert.deepEqual(await listed(page, "Likeliest missing links"), missing.slice(0, 8));
  }));

test("a lasso selects what lies inside it, and a click picks", () =>
  explore([graph], async (page) => {
    await page.getByLabel("Across").selectOption("x2");
    await page.getByLabel("Lengths").selectOption("raw");
    const { x, y, width, height } = await page.locator("canvas").boundingBox();
    await page.keyboard.down("Shift");
    await page.mouse.move(x + 1, y + 1);
    await page.mouse.down();
    for (const [across, down] of [
      [0.5, 0],
      [0.5, 1],
      [0, 1],
    ])
      await page.mouse.move(x + 1 + across * width, y + down * (height - 2) + 1, { steps: 3 });
    await page.mouse.up();
    await page.keyboard.up("Shift");
    const chosen = rows(await saved(page, "Export CSV"));
    predsub("embed", graph, "--out", `${folder}/x.csv`);
    const leftmost = rows(`${folder}/x.csv`)
      .sort((a, b) => a[2] - b[2])
      .slice(0, chosen.length);
    assert.ok(chosen.length > 100 && chosen.length < 500);
    assert.deepEqual(chosen.map(([name]) => name).sort(), leftmost.map(([name]) => name).sort());

    await page.getByText("Clear").click();
    for (let step = 0.1; !(await page.getByRole("article").count()); step += 0.02) {
      assert.ok(step < 1, "no click along the left of the plot met a vertex");
      await page.mouse.click(x + 0.16 * width, y + step * height);
    }
  }));

test("the keyboard zooms, pans, picks and selects, in the dark, and the picture is a PNG", () =>
  explore(
    [graph],
    async (page) => {
      assert.deepEqual(await visible(page), [600]);
      await page.locator("canvas").focus();
      for (const key of ["+", "+", "ArrowLeft"]) await page.keyboard.press(key);
      assert.ok((await visible(page))[0] < 600);
      for (const key of ["0", "Enter", "s"]) await page.keyboard.press(key, { delay: 50 });
      await page.getByText("600 selected").waitFor();
      await page.getByRole("article").waitFor();
      const corner = await page
        .locator("canvas")
        .evaluate((each) => each.getContext("2d").getImageData(1, 1, 1, 1).data[0]);
      assert.ok(corner < 50);
      assert.equal(readFileSync(await saved(page, "Export PNG")).toString("latin1", 1, 4), "PNG");
    },
    { colorScheme: "dark" },
  ));

test("the form runs again, and a failure leaves the result", () =>
  explore([graph], async (page) => {
    await page.getByText("Run again").click();
    await page.getByLabel("dim", { exact: true }).fill("5");
    assert.equal(
      await page.getByLabel("Equivalent command").textContent(),
      `predsub embed ${graph} --dim 5`,
    );
    await page.keyboard.press("Enter");
    await page.getByText("in 5 dimensions").waitFor();
    await page.getByLabel("dim", { exact: true }).fill("5000");
    await page.setViewportSize({ width: 1440, height: 600 });
    await page.keyboard.press("Enter");
    assert.match(await page.getByRole("alert").textContent(), /5,?000/);
    assert.ok((await page.getByRole("alert").boundingBox()).y < 600);
    assert.match(await page.locator("header").textContent(), /in 5 dimensions/);
    assert.deepEqual(await visible(page), [600]);
  }));

test("two graphs move together, rank the vertex that changed, and can be cancelled", () => {
  blocks(`${folder}/h.txt`, "--seed", 2);
  const hub = Array.from({ length: 500 }, (_, k) => `5 ${k + 10}\n`).join("");
  writeFileSync(`${folder}/h.txt`, hub, { flag: "a" });
  return explore([graph, `${folder}/h.txt`], async (page) => {
    assert.equal((await listed(page, "changed"))[0], "5");
    assert.match(
      await page.getByRole("region", { name: "Null distribution" }).textContent(),
      /observed/,
    );
    await page.locator("canvas").first().focus();
    for (const key of "+++") await page.keyboard.press(key);
    assert.ok((await visible(page)).every((count) => count < 600));
    await page.getByText("Run again").click();
    await page.getByLabel("replicates", { exact: true }).fill("1000000");
    await page.keyboard.press("Enter");
    await page.getByRole("progressbar").waitFor();
    await page.getByText("Cancel", { exact: true }).click();
    assert.match(await page.getByRole("alert").textContent(), /cancel/i);
    assert.match(
      await page.getByRole("region", { name: "Null distribution" }).textContent(),
      /999 replicates/,
    );
  });
});

test("vertices can be shown under a label", async () => {
  writeFileSync(`${folder}/labels.csv`, "name,title\n0,first\n1,second\n");
  await explore([graph, "--labels", `${folder}/labels.csv`], async (page) => {
    await page.getByLabel("Names", { exact: true }).selectOption({ label: "title" });
    for (const [name, shown] of [
      ["1", "second"],
      ["7", "7"],
    ]) {
      await page.getByLabel("Search by name").fill(name);
      await page.keyboard.press("Enter");
      assert.equal(await page.getByRole("heading", { level: 2 }).textContent(), shown);
    }
  });
});

test("markup in names and attributes stays text, live and in a saved page", async () => {
  const names = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(2)>",
    "<!-- é 日本",
  ];
  const edges = names.map((name, k) => `${name},${names[(k + 1) % 3]}\n`).join("");
  writeFileSync(`${folder}/odd.csv`, `source,target\n${edges}`);
  writeFileSync(
    `${folder}/labels.csv`,
    `name,<b>kind</b>\n${names.map((name) => `${name},${name}!\n`).join("")}`,
  );
  const words = [`${folder}/odd.csv`, "--labels", `${folder}/labels.csv`, "--dim", 2];
  const check = async (page) => {
    for (const name of names) {
      await find(page, name);
      await page.getByRole("heading", { name, exact: true }).waitFor();
      assert.equal(await page.locator("dd").last().textContent(), `${name}!`);
    }
    assert.equal(await page.locator("img, b").count(), 0);
  };
  predsub("explore", ...words, "--out", `${folder}/page.html`);
  await visit(`file://${folder}/page.html`, check);
  await explore(words, async (page) => {
    await check(page);
    await visit(`file://${await saved(page, "Save page")}`, check);
  });
});

test("every one of 100,001 vertices is drawn, and counted in a legend of 51 labels", () => {
  predsub(
    "generate",
    "--vertices",
    100001,
    "--blocks",
    2,
    "--within",
    3e-4,
    "--between",
    3e-5,
    "--out",
    `${folder}/large.txt`,
  );
  const labels = Array.from({ length: 100001 }, (_, k) => `${k},kind ${k % 51}\n`);
  writeFileSync(`${folder}/kinds.csv`, `name,kind\n${labels.join("")}`);
  return explore([`${folder}/large.txt`, "--labels", `${folder}/kinds.csv`], async (page) => {
    assert.deepEqual(await visible(page), [100001]);
    await page.getByLabel("Colour").selectOption("kind");
    await page.getByText("kind 0", { exact: true }).waitFor();
    const counts = await page.locator(".legend button small").allTextContents();
    assert.equal(
      counts.reduce((sum, count) => sum + Number(count.replaceAll(",", "")), 0),
      100001,
    );
  });
});

for (const [name, column, words] of [
  ["polblogs", "value", [`${data}/graphs/polblogs.gml.gz`]],
  [
    "Facebook",
    "page_type",
    [`${data}/graphs/facebook_edges.csv.gz`, "--labels", `${data}/graphs/facebook_target.csv.gz`],
  ],
])
  test(`the first view of ${name} is coloured by ${column}`, { skip }, () =>
    explore(words, async (page) => {
      assert.equal(await page.getByLabel("Colour").locator("option:checked").textContent(), column);
    }),
  );
