import { expect, test } from "@jest/globals";
import { checkSecrets } from "../../src/config/secrets.js";
import { resolveSettings } from "../../src/config/settings.js";

const strong = (word) => `hunter2-${word}`.padEnd(32, "x");
const mia = { name: "mia", role: "moderator", key: strong("mia") };
const inShop = (auth) => ({ shop: { auth } });

function start(auth, tenants = {}) {
  const secrets = { adminKey: strong("admin"), jwtSecret: strong("jwt") };
  checkSecrets(resolveSettings({ auth: { ...secrets, ...auth }, tenants }, true));
}

test.each([
  ["auth.keys.1.name", { keys: [mia, { ...mia, key: strong("other") }] }, {}],
  ["auth.keys.1.key", { keys: [mia, { ...mia, name: "sam" }] }, {}],
  ["auth.keys.0.name: that is the name of auth.adminKey", { keys: [{ ...mia, name: "admin" }] }, {}],
  ["auth.keys.0.name: must be", { keys: [{ ...mia, name: "a\nb" }] }, {}],
  ["auth.keys.0.key: it is somebody else's", { keys: [{ ...mia, key: strong("admin") }] }, {}],
  ["auth.keys.0.key: Invalid", { keys: [{ ...mia, key: undefined }] }, {}],
  ["auth.keys.0.role", { keys: [{ ...mia, role: "owner" }] }, {}],
  ["auth.keys.0.key (PLAUDIT_KEYS) must be set, to 32", { keys: [{ ...mia, key: "hunter2" }] }, {}],
  ["tenants.shop.auth.keys.0.key must be set, to 32", {}, inShop({ keys: [{ ...mia, key: "hunter2" }] })],
  ["tenants.shop.auth.keys.0.name", { keys: [mia] }, inShop({ keys: [{ ...mia, key: strong("other") }] })],
  ["tenants.shop.auth.keys.0.role", {}, inShop({ keys: [{ ...mia, role: "metrics" }] })],
  ["tenants.shop.auth.adminKey", { keys: [mia] }, inShop({ adminKey: mia.key })],
  ["auth.jwtSecret", { jwtSecret: [] }, {}],
  ["auth.jwtSecret.1", { jwtSecret: [strong("new"), "hunter2"] }, {}],
  [
    "would also be good for",
    {},
    inShop({ jwtSecret: [strong("own"), strong("jwt")], claimNames: { tenant: null } }),
  ],
])("the start is refused with %s, and no key is shown", (words, auth, tenants) => {
  expect(() => start(auth, tenants)).toThrow(words);
  expect(() => start(auth, tenants)).not.toThrow("hunter2");
});

test("one moderator may serve two tenants with one key", () => {
  expect(() => start({}, { ...inShop({ keys: [mia] }), bank: { auth: { keys: [mia] } } })).not.toThrow();
});
