import { expect, test } from "@jest/globals";
import { Sessions } from "../../src/server/auth/sessions.js";
import { Peers } from "../../src/server/peers.js";
import { sqlite } from "../support/backends.js";
import { openTenant } from "../support/tenant.js";

const REQUEST = { headers: {}, socket: { remoteAddress: "192.0.2.1" } };

test.each([
  ["users", true, "User", 3],
  ["guests", true, "Guest", 1],
  ["admin-issued guests", "admin-issued", "Guest", 3],
])(
  "two %s and a visitor at one address take turns as so many callers",
  async (_who, guests, type, callers) => {
    const { tenants, tenant, logger } = await openTenant(sqlite, { auth: { guests } });
    const sessions = new Sessions(tenants, new Peers(false, null, logger), undefined);
    const accounts = [(await sessions.open(REQUEST, {})).account];
    for (const key of ["a", "b"]) {
      const { token } = await sessions.tokensOf(tenant).sign({ type, key }, 60_000);
      accounts.push((await sessions.open(REQUEST, { authorization: `Bearer ${token}` })).account);
    }
    expect(new Set(accounts).size).toBe(callers);
  },
);
