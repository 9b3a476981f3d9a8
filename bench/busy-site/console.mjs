/** How long each view of the console takes in Chromium once warm, beside votes, and what its reads do to other callers. */
import { chromium } from "playwright-core";
import { findChromium } from "../../test/browser/support/find-chromium.mjs";
import { median, ms, timed } from "../rig/figures.mjs";
import { ADMIN_KEY } from "../rig/tokens.mjs";

const MAX_MS = 1000;
const ROUNDS = 3;

/** Each view's address, and what is on the page once all of it is there. */
const viewsOf = (busiestKey) => ({
  overview: ["overview", "[aria-label=Groups] table"],
  "overview, with the month's chart": ["overview?range=Month", "[aria-label=Groups] table"],
  "a ranking": ["rankings?order=GRAVITY", ".ranking"],
  "formula lab": ["lab", ".comparison", (page) => page.getByRole("button", { name: "Lemmy" }).click()],
  "unusual activity": ["unusual", ".card"],
  "unusual activity of the week": ["unusual?period=WEEK", ".card"],
  "hidden reactants": ["reactants?shown=hidden", ".empty"],
  "the busiest reactant": [`reactant?type=Post&key=${busiestKey}`, "table"],
  "a reacter": ["reacter?key=u1", "table"],
  "reaction types": ["types", ".type"],
});

/** Undefined without a Chromium. Otherwise `tour()` opens every view, and gives the time of each. */
export async function openConsole(defer, url, busiestKey) {
  const executablePath = findChromium();
  if (!executablePath) return undefined;
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  defer(() => browser.close());
  const page = await browser.newPage();
  await page.goto(new URL("/console#/record", url).href);
  await page.getByLabel("Admin key").fill(ADMIN_KEY);
  await page.keyboard.press("Enter");
  const show = async (address, mark, act) => {
    await page.evaluate((hash) => void (globalThis.location.hash = hash), `#/${address}`);
    await act?.(page);
    const view = `console-${address.split("?")[0]}`;
    const isWhole = (selector) =>
      globalThis.document.querySelector(selector) &&
      !globalThis.document.querySelector(".skeleton, [aria-busy=true], .failure");
    await page.waitForFunction(isWhole, `${view} ${mark}`, { polling: 10, timeout: 60_000 });
  };
  async function tour() {
    const times = {};
    for (const [name, view] of Object.entries(viewsOf(busiestKey))) {
      await show("record", ".card");
      times[name] = (await timed(() => show(...view))).ms;
    }
    return times;
  }
  await tour();
  return { tour, close: () => browser.close() };
}

export async function measureConsole({ tour, close }, bystanders, row) {
  const tours = [];
  await bystanders.beside("An admin who opens every view of the console", async () => {
    while (tours.length < ROUNDS) tours.push(await tour());
  });
  await close();
  for (const name of Object.keys(tours[0])) {
    const took = median(tours.map((times) => times[name]));
    row(`Console: ${name}`, { measured: ms(took), target: `≤ ${ms(MAX_MS)}`, met: took <= MAX_MS });
  }
}
