import { readdirSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { jwtSecretsOf, keysOf, secretPath } from "../../src/config/secrets.js";
import { resolveSettings } from "../../src/config/settings.js";
import { scratchFolder } from "../support/backends.js";

const JWKS = { jwksUrl: "https://id.invalid/keys", issuer: "id", audience: "app" };

function installation(config = {}, production = false) {
  const settings = resolveSettings({ dataDir: scratchFolder(), ...config }, production);
  const tenant = settings.tenants.at(-1);
  return {
    settings,
    adminKey: () => keysOf(settings, tenant).at(-1).key,
    jwtSecret: () => jwtSecretsOf(settings, tenant)[0],
  };
}

test("secrets are generated once, differ from each other and between installations, and only their owner reads them", () => {
  const { settings, adminKey, jwtSecret } = installation();
  expect(adminKey()).toBe(adminKey());
  expect(new Set([adminKey(), jwtSecret(), installation().adminKey()]).size).toBe(3);
  expect(readdirSync(settings.dataDir).sort()).toEqual([".gitignore", "admin-key", "jwt-secret"]);
  expect(statSync(secretPath(settings, "adminKey")).mode & 0o777).toBe(0o600);
});

test("a secret that is set is not written to disk", () => {
  const { settings, adminKey } = installation({ auth: { adminKey: "mine" } });
  expect([adminKey(), readdirSync(settings.dataDir)]).toEqual(["mine", []]);
});

test("an emptied file is refused, not used as an empty secret", () => {
  const { settings, adminKey } = installation();
  writeFileSync(secretPath(settings, "adminKey"), "\n");
  expect(adminKey).toThrow("is empty");
});

test("production refuses a missing or short secret, and names the setting", () => {
  expect(installation({}, true).jwtSecret).toThrow("PLAUDIT_JWT_SECRET");
  const tenants = { shop: { auth: { adminKey: "x".repeat(31) } } };
  expect(installation({ tenants }, true).adminKey).toThrow("tenants.shop.auth.adminKey");
  expect(installation({ auth: { adminKey: "x".repeat(32) } }, true).adminKey()).toHaveLength(32);
});

test("a JWKS needs no secret, unless there are guests to sign for", () => {
  expect(installation({ auth: JWKS }).jwtSecret()).toBeUndefined();
  expect(installation({ auth: { ...JWKS, guests: true } }).jwtSecret()).toEqual(expect.any(String));
});
