import { TABLE_NAMES } from "../../src/config/config.js";
import { backends, sqlite } from "./backends.js";
import { startServer } from "./server.js";

const MAPPING = Object.fromEntries(TABLE_NAMES.map((name, at) => [name, at ? `Our${at}` : "order"]));
const DEFAULT = { naming: "the default names", config: {} };

const EACH_NAMING = [
  DEFAULT,
  { naming: "a prefix", config: { tablePrefix: "love_" } },
  { naming: "a full mapping", config: { tables: MAPPING } },
  { naming: "a second tenant", config: { tenants: { shop: {} } }, tenant: "shop" },
];

/** A server takes long to make a store, so it gets the three together. */
const ALL_AT_ONCE = {
  naming: "a prefix, and a second tenant with a full mapping",
  config: { tablePrefix: "love_", tenants: { shop: { tables: MAPPING } } },
  tenant: "shop",
};

/** For `describe.each(installations)("$name", ({ start }) => …)`: every database under every kind of naming. */
export const installations = backends.flatMap((backend) =>
  (backend === sqlite ? EACH_NAMING : [DEFAULT, ALL_AT_ONCE]).map(({ naming, config, tenant }) => ({
    name: `on ${backend.name} with ${naming}`,
    start: (more = {}, options = {}) => startServer(backend, { ...config, ...more }, { tenant, ...options }),
  })),
);
