// Starting the explorer and a browser, for the tests and the benchmark.
import { execFileSync, spawn } from "node:child_process";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const build = process.env.PREDSUB_BUILD;
export const command = `${build}/plugin/cli/predsub`;
// Playwright's "firefox" needs a patched build. This one drives Debian's, through WebDriver BiDi.
const { chromium, _bidiFirefox: firefox } = createRequire(`${build}/plugin/explorer/web/`)(
  "playwright-core",
);

export const predsub = (...words) =>
  execFileSync(command, [...words, "--quiet"].map(String), { encoding: "utf8", maxBuffer: 1e9 });

const program = (variable, name) =>
  process.env[variable] ?? execFileSync("which", [name], { encoding: "utf8" }).trim();

export const inFirefox = process.env.PREDSUB_BROWSER === "firefox";

/** Playwright does not see Firefox's downloads, so those go to a folder. */
export function launch(downloads = "") {
  if (inFirefox)
    return firefox.launch({
      executablePath: program("FIREFOX", "firefox-esr"),
      env: { ...process.env, G_DEBUG: "" }, // its own warnings from GLib must not be fatal
      firefoxUserPrefs: {
        "network.dns.disabled": true,
        "browser.download.folderList": 2, // the folder below
        "browser.download.dir": downloads,
        "browser.download.alwaysOpenPanel": false,
      },
    });
  return chromium.launch({
    executablePath: program("CHROMIUM", "chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Starts a server. Resolves with its address once it has its first result. */
export async function serve(...words) {
  const child = spawn(command, ["explore", "--no-open", ...words.map(String)], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  for await (const line of createInterface({ input: child.stdout }))
    if (line.includes("http://"))
      return { address: line.slice(line.indexOf("http://")), stop: () => child.kill() };
  throw new Error("the explorer did not start");
}

export const loaded = (page) => page.waitForSelector("body[aria-busy=false]");

/** Opens a page and waits for its points. `page.trouble` gathers errors and foreign requests. */
export async function open(browser, address, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 820 }, ...options });
  const own = address.startsWith("file:") ? address : `${new URL(address).origin}/`;
  page.trouble = [];
  page.on("pageerror", (error) => page.trouble.push(error.message));
  page.on("dialog", (dialog) => page.trouble.push(dialog.message()));
  page.on(
    "request",
    (request) => request.url().startsWith(own) || page.trouble.push(request.url()),
  );
  await page.goto(address);
  await page.waitForSelector("canvas[data-visible]");
  return page;
}
