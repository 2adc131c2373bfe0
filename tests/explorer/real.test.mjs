// A newcomer's questions, asked of the real graphs in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import {
  blackPixels,
  button,
  cellsOf,
  drawn,
  explore,
  find,
  headline,
  lassoLeft,
  legend,
  listed,
  number,
  picture,
  region,
} from "./using.mjs";

const data = process.env.PREDSUB_DATA;

test("Facebook: what are the communities, and who is in one?", () => {
  const words = [
    `${data}/graphs/facebook_edges.csv.gz`,
    "--labels",
    `${data}/graphs/facebook_target.csv.gz`,
  ];
  return explore(words, async (page) => {
    const { names } = await drawn(page);
    const communities = await legend(page)
      .locator(".name")
      .evaluateAll((all) => all.map((each) => each.firstChild.textContent.trim()));
    const named = communities.filter((name) => names.includes(name));
    assert.ok(named.length > 0.9 * communities.length && named.includes("U.S. Army"));
    await legend(page).filter({ hasText: "U.S. Army" }).click();
    const [commonest] = await cellsOf(page, "By page_type");
    assert.equal(commonest[0], "government");
    assert.equal((await listed(page, "Leading members"))[0], "U.S. Army");
    assert.ok((await blackPixels(page)) < 3000);

    await button(page, "Clear").click();
    await page.getByLabel("Search by name").fill("embassy");
    const text = execFileSync("zcat", [words[2]], { encoding: "utf8", maxBuffer: 1e8 });
    const matches = text.split("\n").filter((line) => /embassy/i.test(line)).length;
    await page.getByText(`${matches} matches`).waitFor();
    assert.equal((await cellsOf(page, "Matches", true)).length, matches);
    await page.locator("canvas").focus();
    for (const key of [..."++++++", ...Array(9).fill("ArrowUp")]) await page.keyboard.press(key);
    assert.ok(!(await drawn(page)).names.includes("Angela Merkel"));
    await find(page, "angela merkel");
    assert.equal((await drawn(page)).names[0], "Angela Merkel");
  });
});

test("Enron is no blob, and its small components stand apart", () =>
  explore([`${data}/graphs/email-Enron.txt.gz`], async (page) => {
    assert.equal((await drawn(page)).apart, 2996);
    await lassoLeft(page);
    // The largest communities lie on one side or the other.
    const sizes = Object.fromEntries(
      await legend(page).evaluateAll((all) =>
        all.map((each) =>
          [...each.querySelectorAll(".name, .count")].map((part) => part.textContent.trim()),
        ),
      ),
    );
    const rows = (await cellsOf(page, "By community")).filter(([name]) => name.includes("et al."));
    assert.ok(
      rows.filter(([name, count]) => number(count) > 0.8 * number(sizes[name])).length >= 3,
    );
  }));

test("the school's communities carry the names of its classes", () =>
  explore(
    [
      `${data}/series/lyon-school.txt.gz`,
      "--labels",
      `${data}/series/lyon-school-labels.txt.gz`,
      "--communities",
      10,
    ],
    async (page) => {
      const classes = (await drawn(page)).names.filter((name) => /^\d[AB]$/.test(name));
      assert.ok(classes.length >= 7, `${classes}`);
    },
  ));

test("Sanremo: the layers carry their names, and a hub's edges are counted", () => {
  const words = [
    `${data}/pairs/sanremo2016_multiplex.edges.gz`,
    ..."--layer 1 --layer 2 --vertices common --replicates 99".split(" "),
  ];
  return explore(words, async (page) => {
    assert.match(await page.locator("header").textContent(), /layer 1 against layer 2/);
    assert.ok((await drawn(page)).arrows > 5);
    await region(page, "Ties lost").waitFor();
    await region(page, /^[\d,]+ changed/)
      .locator(".vertex")
      .first()
      .click();
    const titles = await page
      .getByRole("article")
      .locator("h3:has-text('Edges')")
      .allTextContents();
    const total = titles.reduce((sum, title) => sum + number(title.match(/\((.*)\)/)[1]), 0);
    assert.equal(String(total), await page.locator("dt:text('pooled degree') + dd").textContent());
  });
});

test("a verdict on edges that come in bundles says in the headline that it cannot be trusted", () =>
  explore(
    [
      `${data}/pairs/email-Eu-core-temporal.txt.gz`,
      ..."--window 0..3000000 --window 3000000..6000000 --unit edge".split(" "),
    ],
    async (page) => assert.match(await headline(page), /^Cannot be trusted.*cannot be trusted/),
  ));

test("the mice: each graph is a point in the colour of its strain", () =>
  explore(
    [
      `${data}/groups/mice.csv.gz`,
      "--weighted",
      "--groups",
      `${data}/groups/mice-participants.csv`,
      "--by",
      "genotype",
      "--replicates",
      999,
    ],
    async (page) => {
      const fills = await region(page, "Each graph")
        .getByRole("button")
        .evaluateAll((all) => all.map((each) => each.getAttribute("fill")));
      assert.deepEqual(
        [...new Set(fills)].map((fill) => fills.filter((each) => each === fill).length),
        [8, 8, 8, 8],
      );
      await page.getByLabel("Groups", { exact: true }).selectOption("B6 to BTBR");
      assert.match(await region(page, "What differs").locator("h2").textContent(), /B6.*BTBR/);
      await region(page, /^\d+ differ/)
        .locator(".vertex")
        .first()
        .click();
      await region(page, "Strength in each graph").waitFor();
    },
  ));

test("Bitcoin OTC: the timeline marks the odd month", () =>
  explore([`${data}/series/bitcoin-otc.csv.gz`, "--every", "month"], async (page) => {
    await button(page, "2013-08 is an odd period").click();
    assert.match(await region(page, "Timeline").innerText(), /Period 2013-08/);
  }));

test("Reality Mining: the timeline has the drift, and the break after the exams", () =>
  explore([`${data}/series/reality-mining.txt.gz`, "--every", 42], async (page) => {
    assert.match(await region(page, "Timeline").innerText(), /The series drifts/);
    const all = await picture(page);
    await button(page, "Change 1 begins in 589").click();
    assert.ok((await picture(page)) !== all);
    await region(page, "changed").locator(".vertex").first().click();
    assert.ok((await drawn(page)).path.length > 10);
  }));
