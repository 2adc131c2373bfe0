// Everyday use: exact numbers, going back, searching, and taking results out of the page.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { command, loaded, predsub } from "./browser.mjs";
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
  lassoLeft,
  lines,
  region,
  rowsOf,
  runAgain,
  saved,
  tableOf,
  visit,
} from "./using.mjs";

const MODEL = "--vertices 90 --blocks 3 --within 0.4";
const graph = blocks("ninety.txt", `${MODEL} --between 0.02`);
/** In the last five, the blocks have many more ties between them. */
const draws = Array.from({ length: 10 }, (_, k) =>
  blocks(`draw${k}.txt`, `${MODEL} --between ${k < 5 ? 0.02 : 0.12} --seed ${k}`),
);
const csv = (name, rows) => file(name, rows.map((row) => `${row}\n`).join(""));
const title = (page) => page.getByRole("article").locator("h2");
const shows = (page, text) => title(page).getByText(text, { exact: true }).waitFor();
const box = (page) => page.getByLabel("Search by name");

test("a number never reads as another, and the search forgives punctuation and order", () => {
  const [law, day] = ["Canada’s Law", "Law Day in Canada"];
  const arcs = [
    `Ada,${law},100.4`,
    `Ada,${day},99.96`,
    "Ada,Law,12162.31",
    "Law,Bo,99.9999123456789",
  ];
  const path = csv("trade.csv", ["source,target,weight", ...arcs, `Bo,${day},1234.56789012345`]);
  const labels = csv("people.csv", ["name,rating,lat", "Ada,2019.5,51.507412345678", "Bo,3,1.5"]);
  return explore([path, "--labels", labels, "--weighted", "--directed"], async (page) => {
    const weights = async () => (await cellsOf(page, "Arcs out")).map(([, weight]) => weight);
    await find(page, "Ada");
    assert.deepEqual(await weights(), ["12,162.31", "100.4", "99.96"]);
    const facts = await page.locator("dd").allTextContents();
    assert.deepEqual(facts.slice(-3), ["12362.67", "2019.5", "51.507412345678"]);
    assert.deepEqual(
      rowsOf(await saved(page, "Export edges"))
        .map((row) => String(Object.values(row)))
        .sort(),
      arcs.slice(0, 3).sort(),
    );
    await find(page, "Law");
    assert.deepEqual(await weights(), ["99.9999"]);
    await find(page, "Bo");
    assert.deepEqual(await weights(), ["1,234.6"]);

    await box(page).fill("canada's");
    await shows(page, "1 match for “canada's”");
    await page.setViewportSize({ width: 390, height: 700 });
    await box(page).fill("law  canada");
    await page.keyboard.press("ArrowDown");
    const focused = page.locator(":focus");
    await focused.getByText(day).waitFor();
    await page.keyboard.press("ArrowUp");
    assert.equal(await focused.getAttribute("type"), "search");
    for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key, { delay: 30 });
    assert.equal(await page.evaluate(() => scrollY), 0);
    assert.ok((await focused.boundingBox()).y < 400);
    await page.keyboard.press("Enter");
    await shows(page, law);
  });
});

test("a card keeps amounts beside NA, counts a negative weight by its size, and owns to raw ties", () => {
  const files = draws.map((path, k) =>
    csv(`signed${k}.txt`, [...edgesOf(path).map(([u, v]) => `${u} ${v} 1`), "0 x -3", "1 x 2"]),
  );
  const labels = csv("pay.csv", ["name,pay,version", "x,52340.50,1.10", "0,NA,NA", "1,12.50,1.9"]);
  return explore([...files, "--labels", labels, "--weighted", "--scaled"], async (page) => {
    await find(page, "x");
    const fact = (name) => page.locator(`dt:text('${name}') + dd`).textContent();
    assert.deepEqual([await fact("pay"), await fact("version")], ["52340.5", "1.10"]);
    assert.equal(
      await region(page, "Strength in each period").getByRole("img").getAttribute("aria-label"),
      files.map(() => 5).join(", "),
    );
    assert.match(await region(page, "Its ties").textContent(), /these are not scaled/);
  });
});

test("a slip destroys no selection, Undo brings one back, and Back returns to the last vertex", () =>
  explore([graph], async (page) => {
    await lassoLeft(page);
    const selected = await title(page).textContent();
    assert.match(selected, /^\d+ selected$/);
    const { x, y, width, height } = await page.locator("canvas").boundingBox();
    await button(page, "Lasso").click();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 4, y + height / 2 + 3, { steps: 4 });
    await page.mouse.up();
    await drawn(page);
    assert.equal(await title(page).textContent(), selected);
    await box(page).fill("1");
    await shows(page, "18 matches for “1”");
    await box(page).fill("");
    await shows(page, selected);
    await button(page, "Clear").click();
    await button(page, "Undo").click();
    await shows(page, selected);
    await page.keyboard.press("Control+Shift+Z");
    await page.getByRole("article").waitFor({ state: "detached" });

    for (const name of ["17", "42", "63"]) {
      await find(page, name);
      await shows(page, name);
    }
    await page.evaluate(() => history.back());
    await shows(page, "42");
    await button(page, "Back").click();
    await shows(page, "17");
    assert.equal(await button(page, "Back").count(), 0);
  }));

test("a run goes on through a reload, and the command for edited groups gives its answer", () => {
  const rows = draws.map((_, k) => `draw${k},${k < 5 ? "well" : "very ill"}`);
  const groups = csv("groups.csv", ["graph,state", ...rows]);
  return explore([...draws, "--groups", groups, "--replicates", 99], async (page) => {
    const reload = () => page.reload().then(() => loaded(page));
    const field = (name) => page.locator("form").getByLabel(name, { exact: true });
    const first = await headline(page);
    await runAgain(page, { replicates: "1000000" });
    await page.getByRole("progressbar").waitFor();
    await reload();
    await page.getByRole("progressbar").waitFor();
    assert.equal(await field("replicates").inputValue(), "1000000");
    await button(page, "Cancel").click();
    await page.getByText("does not show the result of these options").waitFor();
    await page.getByRole("alert").waitFor();

    const edited = (await field("groups").inputValue()).replace(
      /(draw[02])\twell/g,
      "$1\tvery ill",
    );
    await runAgain(page, { replicates: "999", groups: edited });
    await reload();
    await page.waitForFunction((old) => document.querySelector("h1").textContent !== old, first);
    const line = await page.getByLabel("Equivalent command").textContent();
    const script = `${line.replace("predsub", command)} --json --quiet`;
    const summary = JSON.parse(execFileSync("bash", ["-c", script]));
    assert.deepEqual(summary.groups.map(({ graphs }) => graphs).sort(), [3, 7]);
    assert.equal((await headline(page)).trim(), summary.verdict);
  });
});

test("the page and the command agree on what a spreadsheet would alter", () => {
  const altered =
    "2310009E13 1.10 SEPT2 MARCH1 Dec-1 4-Oct 1/2 1-2-3 007 .5 5. -0 1e-3 +5 =A1 @x -a true 1234567890123456".split(
      " ",
    );
  const kept =
    "g0 TRUE 1.1 -5 0 10 SEPTIN2 MAY MA1 1A E13 1e 1.2.3 2024-01-15 123-4 - 0.25 123456789012345".split(
      " ",
    );
  const names = [...altered, ...kept];
  const star = (some) => csv("genes.csv", ["source,target", ...some.map((name) => `hub,${name}`)]);
  const warns = (some) =>
    tableOf("embed", star(some)).summary.warnings.some((each) => /spreadsheet/.test(each));
  assert.ok(!warns(kept));
  assert.deepEqual(
    altered.filter((name) => !warns(["a", name])),
    [],
  );
  return explore([star(names)], async (page) => {
    await button(page, "Table").click();
    await saved(page, "Export CSV");
    assert.match(await page.getByRole("alert").textContent(), /spreadsheet.*a date/);
    const guarded = rowsOf(await saved(page, "Export for a spreadsheet")).map(({ name }) => name);
    assert.deepEqual(guarded.sort(), ["hub", ...kept, ...altered.map((name) => `=${name}`)].sort());
  });
});

/** The edges of all the draws, an hour apart from `start`. */
const hourly = (start) =>
  csv("hours.csv", [
    "source,target,time",
    ...draws.flatMap((path, k) => edgesOf(path).map((pair) => [...pair, start + 3600 * k])),
  ]);
const ticks = (page) => region(page, "Timeline").locator("text").allTextContents();

/** Where a PNG has a colour of the style sheet, as shares of its width and height. */
function placesOf(page, path, variable) {
  const find = async ([encoded, name]) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${encoded}` });
    await image.decode();
    const { width, height } = image;
    const pen = new OffscreenCanvas(width, height).getContext("2d");
    pen.drawImage(image, 0, 0);
    pen.fillStyle = getComputedStyle(document.body).getPropertyValue(name);
    pen.fillRect(0, 0, 1, 1);
    const pixels = new Uint32Array(pen.getImageData(0, 0, width, height).data.buffer);
    return [...pixels.keys()]
      .filter((k) => k > 0 && pixels[k] === pixels[0])
      .map((k) => [(k % width) / width, k / width / height]);
  };
  return page.evaluate(find, [readFileSync(path, "base64"), variable]);
}

test("a series has whole times, and exports its periods, its ties and its whole picture", () => {
  const words = [hourly(1705309200), "--every", 3600, "--replicates", 999];
  return explore(words, async (page) => {
    assert.deepEqual((await ticks(page)).slice(0, 2), ["2024-01-15 09:00", "2024-01-15 11:00"]);
    await button(page, "Change 1 begins in 2024-01-15 14:00").waitFor();
    const own = (name) => `${folder}/own-${name}.csv`;
    predsub("track", ...words, "--out", own("periods"), "--table", `ties=${own("ties")}`);
    const cells = (path) => lines(path).map((line) => line.split(",").map((each) => +each || each));
    for (const name of ["periods", "ties"])
      assert.deepEqual(cells(await saved(page, `Export ${name}`)), cells(own(name)));

    await find(page, "17");
    const picture = await saved(page, "Export PNG");
    const has = async (variable, where) => (await placesOf(page, picture, variable)).some(where);
    const isBelowPlot = ([x, y]) => x < 0.75 && y > 0.81;
    assert.ok(await has("--path", ([, y]) => y < 0.8), "the path");
    assert.ok(await has("--path", isBelowPlot), "the key");
    assert.ok(await has("--mark", isBelowPlot), "the timeline");
    assert.ok(await has("--lost", ([x]) => x > 0.75), "the matrix's key");
  });
});

test("times without a calendar are hours, and not seconds", () =>
  explore([hourly(72000), "--every", "hour", "--replicates", 19], async (page) =>
    assert.deepEqual((await ticks(page)).slice(3, 6), ["23 h", "1 d", "1 d 1 h"]),
  ));

test("the wait for links shows its progress, and Save page says that it lacks them", () =>
  explore([graph], async (page) => {
    // The server is made to seem slow: for now, it gets no request for links.
    const header = Buffer.from(
      JSON.stringify({ version: 0, running: true, phase: "scoring", fraction: 0.4, arrays: [] }),
    );
    const body = Buffer.concat([Buffer.from(Uint32Array.of(header.length).buffer), header]);
    const slow = (route) => route.fulfill({ body });
    await page.route(/\/links\?/, slow);
    await find(page, "17");
    const bar = region(page, "missing links").getByRole("progressbar");
    assert.equal(await bar.evaluate((each) => each.value), 0.4);
    await region(page, "similar").locator(".vertex").first().waitFor();
    await button(page, "Save page").click();
    await page.locator("header").getByRole("progressbar").waitFor();
    await visit(`file://${await saved(page, "Save without waiting")}`, (copy) =>
      region(copy, "missing links").getByText("saved before they were found").waitFor(),
    );
    assert.match(
      await page.getByRole("alert").textContent(),
      /without the missing links \(not found yet\)\./,
    );
    await page.unroute(/\/links\?/, slow);
    await visit(`file://${await saved(page, "Find them, and save again")}`, (copy) =>
      region(copy, "missing links").locator(".vertex").first().waitFor(),
    );
    assert.equal(await page.getByRole("alert").count(), 0);
  }));
