// Prints, as JSON, how soon a graph's points are drawn how smoothly they pan, and how soon
// the page answers.
import { launch, loaded, open, serve } from "./browser.mjs";

const FRAMES = 150;
const [browser, server] = await Promise.all([launch(), serve(...process.argv.slice(2))]);
const served = performance.now() / 1000;
await (await browser.newPage()).close();
const start = performance.now();
const page = await open(browser, server.address);
await page.evaluate(() => new Promise(requestAnimationFrame));
const firstDrawn = (performance.now() - start) / 1000;
const points = Number(await page.locator("canvas").getAttribute("data-visible"));
await loaded(page);

// One step of a drag in every frame, each of which draws all the points anew.
const framesPerSecond = await page.locator("canvas").evaluate(async (canvas, frames) => {
  const send = (type, shift) =>
    canvas.dispatchEvent(
      new MouseEvent(type, {
        bubbles: true,
        view: window,
        buttons: 1,
        clientX: 700 + shift,
        clientY: 400,
      }),
    );
  const still = canvas.toDataURL();
  send("mousedown", 0);
  const begun = performance.now();
  for (let frame = 1; frame <= frames; frame++) {
    send("mousemove", frame);
    await new Promise(requestAnimationFrame);
  }
  const seconds = (performance.now() - begun) / 1000;
  if (canvas.toDataURL() === still) throw new Error("the plot did not move");
  return frames / seconds;
}, FRAMES);
await page.mouse.up();

async function secondsFor(step, answer) {
  const begun = performance.now();
  await step();
  await page.getByRole("region", { name: answer }).waitFor();
  return (performance.now() - begun) / 1000;
}
const community = await secondsFor(() => page.locator(".legend button").first().click(), "Ties");
await page.keyboard.press("Escape");
const vertex = await secondsFor(async () => {
  await page.getByLabel("Search by name").fill("123456");
  await page.keyboard.press("Enter");
}, "Edges");
console.log(JSON.stringify({ points, served, firstDrawn, framesPerSecond, community, vertex }));
await browser.close();
server.stop();
