import { TABLE_NAMES } from "../../src/config/config.js";
import { backends } from "./backends.js";
import { startServer } from "./server.js";

const NAMINGS = [
  { naming: "the default names", config: {} },
  { naming: "a prefix", config: { tablePrefix: "love_" } },
  {
    naming: "a full mapping",
    config: { tables: Object.fromEntries(TABLE_NAMES.map((name, at) => [name, at ? `Our${at}` : "order"])) },
  },
  { naming: "a second tenant", config: { tenants: { shop: {} } }, tenant: "shop" },
];

/** For `describe.each(installations)("$name", ({ start }) => …)`: every database under every kind of naming. */
export const installations = backends.flatMap((backend) =>
  NAMINGS.map(({ naming, config, tenant }) => ({
    name: `on ${backend.name} with ${naming}`,
    start: (more = {}, options = {}) => startServer(backend, { ...config, ...more }, { tenant, ...options }),
  })),
);
