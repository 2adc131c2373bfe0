// The view in Chromium: what it outlives, and how it is steered by keyboard and on a phone.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loaded } from "./browser.mjs";
import {
  blocks,
  button,
  cellsOf,
  drawn,
  explore,
  file,
  find,
  lassoLeft,
  legend,
  lines,
  picture,
  region,
  runAgain,
  saved,
  visit,
} from "./using.mjs";

const graph = blocks("g.txt");
const rows = Array.from({ length: 600 }, (_, k) => `${k},page ${k},${"abcd"[k % 4]}\n`);
const labels = file("labels.csv", `name,title,kind\n${rows.join("")}`);

test("names, colour, selection and zoom outlive Run again, a reload and Save page", () =>
  explore([graph, "--labels", labels], async (page) => {
    const names = page.getByLabel("Names", { exact: true });
    assert.equal(await names.locator("option:checked").textContent(), "title");
    const first = await picture(page);
    await names.selectOption({ label: "name" });
    await page.getByLabel("Colour", { exact: true }).selectOption("kind");
    await lassoLeft(page);
    await legend(page).nth(2).click();
    await page.locator("canvas").focus();
    for (const key of ["+", "ArrowLeft"]) await page.keyboard.press(key);
    const state = async (each) => [
      await picture(each),
      await each.getByRole("article").textContent(),
    ];
    const chosen = await state(page);
    assert.ok(chosen[0] !== first && /selected/.test(chosen[1]));
    const assertSame = async (each) => assert.ok(String(await state(each)) === String(chosen));

    const answered = page.waitForResponse(/weights/);
    await runAgain(page, { dim: "5" });
    await answered;
    await loaded(page);
    await assertSame(page);
    await page.reload();
    await loaded(page);
    await assertSame(page);
    await visit(`file://${await saved(page, "Save page")}`, async (copy) => {
      await assertSame(copy);
      await find(copy, "17");
      await region(copy, "missing links").locator(".vertex").first().waitFor();
    });
  }));

test("a selection follows its vertices when a run leaves others out", () => {
  const other = file(
    "h.txt",
    `0 new\n${lines(graph)
      .filter((line) => !line.split(/\s/).includes("1"))
      .join("\n")}\n`,
  );
  return explore([graph, other], async (page) => {
    await page.locator("canvas").focus();
    await page.keyboard.press("s");
    await page.getByText("601 selected").waitFor();
    await region(page, "Leading members").locator(".vertex").first().click();
    const picked = await page.getByRole("article").locator("h2").textContent();
    await runAgain(page, { vertices: "common" });
    await page.getByText("599 rows").waitFor();
    assert.equal(await page.getByRole("article").locator("h2").textContent(), picked);
  });
});

test("the form runs again, and a failure leaves the result", () =>
  explore([graph], async (page) => {
    await legend(page).nth(2).click();
    const members = await cellsOf(page, "Leading members", true);
    await runAgain(page, { dim: "5", communities: "7" });
    await page.getByText("200 selected").waitFor();
    assert.deepEqual(await cellsOf(page, "Leading members", true), members);
    await button(page, "Clear").click();
    assert.equal(
      await page.getByLabel("Equivalent command").textContent(),
      `predsub explore ${graph} --communities 7 --dim 5`,
    );
    await page.getByText("in 5 dimensions").waitFor();
    assert.equal(await legend(page).count(), 7);
    await page.setViewportSize({ width: 1440, height: 600 });
    await page.getByLabel("dim", { exact: true }).fill("5000");
    await page.keyboard.press("Enter");
    assert.match(await page.getByRole("alert").textContent(), /5,?000/);
    assert.ok((await page.getByRole("alert").boundingBox()).y < 600);
    await page.getByText("in 5 dimensions").waitFor();
    assert.equal((await drawn(page)).visible, 600);
  }));

test("the keyboard alone searches, walks from neighbour to neighbour, zooms and selects", () =>
  explore([graph], async (page) => {
    const focused = () =>
      page.evaluate(() => [document.activeElement.tagName, document.activeElement.textContent]);
    const tabTo = async (selector) => {
      for (let k = 0; !(await page.locator(`${selector}:focus`).count()); k++) {
        assert.ok(k < 60, `Tab does not reach ${selector}`);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("[type=search]");
    await page.keyboard.type("17");
    await page.keyboard.press("Enter");
    for (let step = 0; step < 2; step++) {
      await tabTo("[aria-label^=Edges] .vertex");
      const [, name] = await focused();
      await page.keyboard.press("Enter");
      assert.deepEqual(await focused(), ["H2", name]);
    }
    await page.keyboard.press("Escape");
    assert.deepEqual(await focused(), ["H2", "16 matches for “17”"]);
    await page.keyboard.press("Escape");
    assert.equal((await focused())[0], "CANVAS");
    for (const key of ["+", "+", "ArrowLeft"]) await page.keyboard.press(key);
    assert.ok((await drawn(page)).visible < 600);
    for (const key of ["0", "s"]) await page.keyboard.press(key, { delay: 50 });
    await page.getByText("600 selected").waitFor();
    await tabTo(".legend button");
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    assert.equal(await legend(page).nth(1).getAttribute("aria-pressed"), "true");
  }));

test("the dark theme reaches the plot, and the picture is a PNG", () =>
  explore(
    [graph],
    async (page) => {
      const corner = await page
        .locator("canvas")
        .evaluate((each) => each.getContext("2d").getImageData(1, 99, 1, 1).data[0]);
      assert.ok(corner < 50);
      assert.equal(readFileSync(await saved(page, "Export PNG")).toString("latin1", 1, 4), "PNG");
    },
    { colorScheme: "dark" },
  ));

for (const [what, words] of Object.entries({
  "one graph": [graph, "--labels", labels],
  "two graphs": [graph, blocks("a rather long name for a second graph.txt")],
  "a series": [graph, graph, graph],
}))
  test(`on a phone nothing is wider than the screen, with ${what}`, () =>
    explore(
      words,
      async (page) => {
        const assertFits = async () => {
          const { width, y, height } = await page.locator("canvas").boundingBox();
          assert.ok(width > 350 && y >= -1 && y + height <= 801, `the plot is at ${y}`);
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
        };
        await assertFits();
        await legend(page).first().tap();
        await page.waitForFunction(
          () => document.querySelector("canvas").getBoundingClientRect().y >= -1,
        );
        await assertFits();
        await button(page, "Table").tap();
        await page.locator("tbody td").first().tap();
        await page.getByRole("article", { name: "Vertex" }).waitFor();
        await assertFits();
      },
      { viewport: { width: 390, height: 800 }, hasTouch: true },
    ));
