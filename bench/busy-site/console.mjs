/** How long each view of the console takes, at first and once warm, and what its reads do to other callers. */
import { findChromium } from "../../test/browser/support/find-chromium.mjs";
import { PAGE } from "../ranking/reads.mjs";
import { median, ms } from "../rig/figures.mjs";
import { askOnce } from "../rig/http-connection.mjs";
import { startWorker } from "../rig/processes.mjs";

const MAX_MS = 1000;
const ROUNDS = 3;

export async function measureConsole(defer, { url, bystanders, row }) {
  const executablePath = findChromium();
  if (!executablePath) return console.log("The console is left out, as there is no Chromium.");
  const { nodes } = await askOnce(url, PAGE, { of: { type: "Post", by: "COUNT" }, first: 1 });
  const visitor = startWorker(defer, "busy-site/console-visitor.mjs");
  const tour = () => visitor.call("tour", nodes[0].reactant.key);
  await visitor.call("signIn", { url, executablePath });
  const [first, warm] = [await tour(), []];
  await bystanders.beside("An admin who opens every view of the console", async () => {
    while (warm.length < ROUNDS) warm.push(await tour());
  });
  await visitor.call("leave");
  for (const name of Object.keys(first)) {
    const took = median(warm.map((times) => times[name]));
    row(`Console: ${name}`, {
      measured: `${ms(took)}; ${ms(first[name])} at first`,
      target: `≤ ${ms(MAX_MS)}`,
      met: took <= MAX_MS,
    });
  }
}
