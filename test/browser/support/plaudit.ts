import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SignJWT } from "jose";
import { scratchFolder } from "../../support/backends.js";
import { CLI, serveCli } from "../../support/cli.js";

export const ADMIN_KEY = "an-admin-key-for-the-browser-tests-0123456789";
const SECRET = "a-signing-secret-for-the-browser-tests-0123456789";

export function tokenFor(key, expires: string | number = "1h", claims = {}) {
  return new SignJWT(claims)
    .setProtectedHeader({ alg: "HS256" })
    .setSubject(key)
    .setExpirationTime(expires)
    .sign(Buffer.from(SECRET));
}

let posts = 0;

/** A reactant that no other test uses, so that tests can share a server. */
export function newPost() {
  return { type: "Post", key: `post-${++posts}` };
}

/** The built server, in a process of its own. `stop` and `start` keep its port and its data. */
export async function startPlaudit(config = {}, args = []) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "plaudit.config.json"), JSON.stringify(config));
  const env = { PLAUDIT_ADMIN_KEY: ADMIN_KEY, PLAUDIT_JWT_SECRET: SECRET };
  let running = await serveCli({ cwd, env }, args);
  const { origin, url } = running;

  async function admin(query, variables = {}, tenant = undefined) {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        authorization: `Bearer ${ADMIN_KEY}`,
        ...(tenant && { "x-tenant": tenant }),
      },
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors } = await response.json();
    if (errors) throw new Error(errors[0].message);
    return data;
  }

  return {
    origin,
    url,
    admin,
    /** All that it has printed and logged since its last start. */
    output: () => running.output,
    /** How and where to run another command on its store. */
    cli: `"${process.execPath}" "${CLI}"`,
    place: { cwd, env: { ...env, PATH: process.env.PATH } },
    react: (reacter, reactant, type = "Like", { rate = undefined, tenant = undefined } = {}) =>
      admin(
        "mutation ($input: ReactInput!) { react(input: $input) { changed } }",
        { input: { reacter: { key: reacter }, reactant, type, rate } },
        tenant,
      ),
    register: (...inputs) =>
      admin("mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { id } }", {
        inputs,
      }),
    saveType: (input) =>
      admin("mutation ($input: ReactionTypeInput!) { saveReactionType(input: $input) { name } }", { input }),
    async stop() {
      running.child.kill("SIGTERM");
      await once(running.child, "close");
    },
    async start() {
      running = await serveCli({ cwd, env: { ...env, PORT: new URL(origin).port } }, args);
    },
  };
}
