import { resolveSettings } from "../../src/config/settings.js";
import { listen } from "../../src/server/listen.js";
import { cleanUp, REDIS_URL, scratchFolder } from "./backends.js";
import { ADMIN_KEY, callersOf, JWT_SECRET } from "./http.js";
import { recordingLogger } from "./tenant.js";

/**
 * A server in this process, on a spare port and a new database unless `database` gives one. MariaDB comes with
 * Redis, when there is one. The callers that it returns are those of `tenant`.
 */
export async function startServer(
  backend,
  config = {},
  { clock = undefined, database = undefined, tenant = undefined } = {},
) {
  database ??= await backend.create();
  const settings = resolveSettings({
    dataDir: scratchFolder(),
    database: database.url,
    redis: backend.dialect === "MariaDB" ? REDIS_URL : undefined,
    port: 0,
    ...config,
    auth: { adminKey: ADMIN_KEY, jwtSecret: JWT_SECRET, ...config.auth },
  });
  const logger = recordingLogger();
  const server = await listen(settings, { logger, clock });
  cleanUp(() => server.close());
  const url = `${server.origin}/graphql`;
  const own = server.tenants.get(tenant);

  /** One line of /metrics, by its name after `plaudit_`. */
  async function metric(name) {
    const response = await fetch(`${server.origin}/metrics`, {
      headers: { authorization: `Bearer ${ADMIN_KEY}` },
    });
    const line = (await response.text()).split("\n").find((text) => text.startsWith(`plaudit_${name} `));
    return Number(line?.split(" ")[1]);
  }

  const table = (name) => own.store.layout.names.table(name);
  return { ...server, url, database, logger, tenant: own, table, metric, ...callersOf(url, tenant) };
}
