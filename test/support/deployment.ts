import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./backends.js";
import { runCli, serveCli } from "./cli.js";
import { ADMIN_KEY, callersOf, JWT_SECRET } from "./http.js";

/** One configuration on one database, from which to start any number of server processes and commands. */
export function deployment(database, config = {}) {
  const cwd = scratchFolder();
  const auth = { adminKey: ADMIN_KEY, jwtSecret: JWT_SECRET };
  writeFileSync(
    join(cwd, "plaudit.config.json"),
    JSON.stringify({ database: database.url, ...config, auth: { ...auth, ...config.auth } }),
  );

  async function serve(env = {}) {
    const server = await serveCli({ cwd, env });
    return {
      ...server,
      ...callersOf(server.url),
      port: new URL(server.origin).port,
      status: async (path) => (await fetch(server.origin + path)).status,
      /** Every complete line of its standard error, each of which must be JSON. */
      log: () =>
        server.output.stderr
          .split("\n")
          .slice(0, -1)
          .map((line) => JSON.parse(line)),
    };
  }

  return { database, serve, run: (...args) => runCli(args, { cwd }) };
}
