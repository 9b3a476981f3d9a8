import { TABLE_NAMES } from "../../src/config/config.js";
import { servers, sqlite } from "./backends.js";
import { startServer } from "./server.js";

// A reserved word and capitals, which break any statement that leaves a name unquoted.
const MAPPING = Object.fromEntries(TABLE_NAMES.map((name, at) => [name, at ? `Our${at}` : "order"]));

/** A statement that ignored the tenant's names would find no table, or the default tenant's empty one. */
const HARD_NAMING = { tablePrefix: "love_", tenants: { shop: { tables: MAPPING } } };

/**
 * For `describe.each(installations)("$name", ({ start }) => …)`: every database, with no table under its usual name.
 * Only SQLite gets the second tenant, as a store takes long to make on a server.
 */
export const installations = [
  {
    name: "on SQLite, in a second tenant with every table renamed",
    start: (more = {}, options = {}) =>
      startServer(sqlite, { ...HARD_NAMING, ...more }, { tenant: "shop", ...options }),
  },
  ...servers.map((backend) => ({
    name: `on ${backend.name}, with every table renamed`,
    start: (more = {}, options = {}) => startServer(backend, { tables: MAPPING, ...more }, options),
  })),
];
