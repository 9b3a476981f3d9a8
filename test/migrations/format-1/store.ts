import { backends, postgres } from "../../support/backends.js";
import { pathOfDump, readDump, storeFromDump } from "../dumps.js";

/** The program that wrote format 1 did not run on PostgreSQL. */
export const firstFormatBackends = backends.filter((backend) => backend !== postgres);

export const FIRST_CONFIG = {
  ...JSON.parse(readDump("format-1/config.json")),
  migrationsDir: pathOfDump("format-1/migrations"),
};

/** A reacter's id is the one answer that has changed, as it was also that of the reactant of its name. */
function withNewReacterIds(answers) {
  return JSON.parse(JSON.stringify(answers), (name, value) => {
    const ref = name === "id" ? Buffer.from(value, "base64url").toString() : "";
    return ref.startsWith("User\n") ? Buffer.from(`\nReacter\n${ref}`).toString("base64url") : value;
  });
}

/** Its cursors of rankings, reactions and events are not encrypted, so they get CURSOR_EXPIRED. */
function withExpiredCursors({ questions, replay, ...rest }) {
  const marked = questions.map((it) => ({
    ...it,
    expired: /(ranking|reactions)\(.*after: "/.test(it.query),
  }));
  return { ...rest, questions: marked, replay: { ...replay, expired: true } };
}

/** Made with FIRST_CONFIG, or if it is `plain`, with the default names and keys. */
export async function firstFormatStore(backend, { plain = false } = {}) {
  const site = await storeFromDump(backend, plain ? "format-1/plain." : "format-1/");
  return { ...site, answers: withNewReacterIds(site.answers).map(withExpiredCursors) };
}
