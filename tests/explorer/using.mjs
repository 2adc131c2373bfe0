// What the tests of the page share: a browser, a scratch folder, and a reader's usual steps.
import assert from "node:assert/strict";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import { after } from "node:test";
import { inFirefox, launch, loaded, open, predsub, serve } from "./browser.mjs";

export const folder = mkdtempSync(`${tmpdir()}/predsub-`);
const downloads = `${folder}/downloads`;
mkdirSync(downloads);
const browser = await launch(downloads);
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export const range = (count) => Array.from({ length: count }, (_, k) => k);

let state = 1;
/** The same numbers from 0 to 1 in every run of a file. */
export const random = () => (state = (state * 48271) % 2147483647) / 2147483647;

export function file(name, text) {
  writeFileSync(`${folder}/${name}`, text);
  return `${folder}/${name}`;
}

/** Draws a block model. `flags` is one string. */
export function blocks(name, flags = "--vertices 600 --blocks 3 --within 0.3 --between 0.03") {
  predsub("generate", ...flags.split(" "), "--out", `${folder}/${name}`);
  return `${folder}/${name}`;
}

export const lines = (path) => readFileSync(path, "utf8").trim().split("\n");

export const edgesOf = (path) =>
  lines(path)
    .filter((line) => line[0] !== "#")
    .map((line) => line.split(/\s/));

/** The rows of a CSV file that has no commas within its fields, as objects. */
export function rowsOf(path) {
  const [titles, ...rows] = lines(path).map((line) => line.replaceAll('"', "").split(","));
  return rows.map((row) => Object.fromEntries(titles.map((title, k) => [title, row[k]])));
}

/** Runs the command. Gives its table, and its summary as the table's `summary`. */
export function tableOf(...words) {
  const summary = JSON.parse(predsub(...words, "--json", "--out", `${folder}/table.csv`));
  return Object.assign(rowsOf(`${folder}/table.csv`), { summary });
}

export async function visit(address, use, options) {
  const page = await open(browser, address, options);
  try {
    await loaded(page);
    await use(page);
    assert.deepEqual(page.trouble, []);
  } finally {
    await page.close();
  }
}

export async function explore(words, use, options) {
  const server = await serve(...words);
  await visit(server.address, use, options).finally(server.stop);
}

const settled = (page) => page.evaluate(() => new Promise(requestAnimationFrame));

/** What a plot says that it drew. */
export async function drawn(page, plot = 0) {
  await settled(page);
  const facts = await page
    .locator("canvas")
    .nth(plot)
    .evaluate((each) => ({ ...each.dataset }));
  return Object.fromEntries(Object.entries(facts).map(([key, text]) => [key, JSON.parse(text)]));
}

export async function picture(page) {
  await page.mouse.move(0, 0);
  await settled(page);
  return page
    .locator("canvas")
    .first()
    .evaluate((each) => each.toDataURL());
}

/** How many of the plot's pixels are nearly black. */
export async function blackPixels(page) {
  await settled(page);
  return page.locator("canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let k = 0; k < data.length; k += 4)
      count += [28, 33, 40].every((value, c) => Math.abs(data[k + c] - value) < 30);
    return count;
  });
}

/** What the whole map shows at each of the exported rows: "colour", "grey" or "nothing". With it
 * comes the row's distance from the middle of the plot, in pixels to the right. */
export async function inkAt(page, rows) {
  await settled(page);
  const { width, height, text } = await page.locator("canvas").evaluate((canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    const letters = Array.from({ length: width * height }, (_, k) => {
      const rgb = data.subarray(4 * k, 4 * k + 3);
      if (rgb.every((value, c) => value === data[c])) return "n";
      return Math.max(...rgb) - Math.min(...rgb) > 25 ? "c" : "g";
    });
    return { width, height, text: letters.join("") };
  });
  const [x, y] = ["map1", "map2"].map((title) => {
    const sorted = Float64Array.from(rows, (row) => row[title]).sort();
    return { middle: (sorted[0] + sorted.at(-1)) / 2, span: sorted.at(-1) - sorted[0] };
  });
  const scale = Math.min(width / x.span, height / y.span) / 1.1; // a margin of 5 % on each side
  return rows.map(({ map1, map2 }) => {
    const [right, up] = [scale * (map1 - x.middle), scale * (map2 - y.middle)];
    // Rounding may put a point on the edge of a pixel to either side.
    const near = [-0.01, 0.01].flatMap((a) =>
      [-0.01, 0.01].map(
        (b) => text[Math.floor(height / 2 - up + a) * width + Math.floor(width / 2 + right + b)],
      ),
    );
    return { right, ink: near.includes("c") ? "colour" : near.includes("g") ? "grey" : "nothing" };
  });
}

export const region = (page, name) => page.getByRole("region", { name });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const legend = (page) => page.getByRole("group", { name: "Legend" }).getByRole("button");
export const headline = (page) => page.getByRole("heading", { level: 1 }).textContent();
export const listed = (page, title) => region(page, title).locator(".vertex").allTextContents();
export const number = (text) => Number(text.replaceAll(",", ""));

/** A list's rows, each as its name and its cells. With `all`, it is first made whole. */
export async function cellsOf(page, title, all = false) {
  const more = region(page, title).getByText("Show more");
  await region(page, title).waitFor();
  while (all && (await more.count())) await more.click();
  return region(page, title)
    .locator("li")
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.querySelectorAll(".name, .cell")].map((each) => each.textContent.trim()),
      ),
    );
}

export async function find(page, name) {
  await page.getByLabel("Search by name").fill(name);
  await page.keyboard.press("Enter");
  await page.getByRole("article", { name: "Vertex" }).waitFor();
}

/** Draws a lasso around the left half of the plot. */
export async function lassoLeft(page) {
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
}

/** Firefox writes a download beside an empty file, which it then replaces. */
async function nextDownload() {
  const isWhole = (name) =>
    !name.endsWith(".part") && statSync(`${downloads}/${name}`, { throwIfNoEntry: false })?.size;
  for (const end = Date.now() + 30000; Date.now() < end; await pause(50)) {
    const [name, other] = readdirSync(downloads);
    if (!name || other || !isWhole(name)) continue;
    renameSync(`${downloads}/${name}`, `${folder}/${name}`);
    return `${folder}/${name}`;
  }
  throw new Error("nothing was downloaded");
}

/** Presses a button, and gives the path of the file that it saves. */
export async function saved(page, name) {
  if (inFirefox) return button(page, name).click().then(nextDownload);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  await download.saveAs(`${folder}/${download.suggestedFilename()}`);
  return `${folder}/${download.suggestedFilename()}`;
}

export async function runAgain(page, options) {
  if (!(await page.locator("form").isVisible())) await page.getByText("Run again").click();
  for (const [name, value] of Object.entries(options)) {
    const field = page.locator("form").getByLabel(name, { exact: true });
    await ((await field.evaluate((each) => each.tagName)) === "SELECT"
      ? field.selectOption(value)
      : field.fill(value));
  }
  await button(page, "Run").click();
}
