import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "@jest/globals";
import { parseDatabaseUrl } from "../../src/database/drivers/index.js";
import { scratchFolder } from "../support/backends.js";

const BASE = "mysql://app:hunter2@db.internal/shop";
const parse = (parameters) => parseDatabaseUrl(`${BASE}?${parameters}`, "database");

test.each([
  ["", false, "nothing"],
  ["ssl=true", true, "identity"],
  ["ssl-mode=DISABLED", false, "nothing"],
  ["sslmode=disable", false, "nothing"],
  ["ssl-mode=PREFERRED", "preferred", "nothing"],
  ["ssl-mode=REQUIRED", true, "nothing"],
  ["sslmode=require", true, "nothing"],
  ["ssl-mode=REQUIRED&ssl-ca=ca.pem", true, "authority"],
  ["ssl_mode=verify_ca&ssl-ca=ca.pem", true, "authority"],
  ["ssl_mode=verify_ca", true, "identity"],
  ["sslmode=verify-ca&sslrootcert=system", true, "identity"],
  ["sslMode=VERIFY_IDENTITY", true, "identity"],
  ["sslmode=verify-full&sslrootcert=system", true, "identity"],
  ["ssl-mode=REQUIRED&ssl-mode=VERIFY_IDENTITY", true, "identity"],
  ["ssl=true&ssl-mode=PREFERRED", true, "identity"],
  ["sslaccept=strict", true, "identity"],
  ["ssl=true&sslaccept=accept_invalid_certs", true, "nothing"],
  ['ssl={"rejectUnauthorized":true}', true, "identity"],
  ["ssl=%7B%22rejectUnauthorized%22%3Afalse%7D", true, "nothing"],
  ["ssl={}", true, "identity"],
  ["tls=true&interpolateParams=true&parseTime=True", true, "identity"],
  ["tls=skip-verify", true, "nothing"],
  ["useSSL=false&verifyServerCertificate=false&serverTimezone=UTC&characterEncoding=UTF-8", false, "nothing"],
  ["useSSL=true&requireSSL=true&verifyServerCertificate=true", true, "identity"],
  ["ssl_verify_cert=true&ssl_verify_identity=true", true, "identity"],
  ["charset=utf8mb4&reconnect=true&pool_timeout=10&connect_timeout=5", false, "nothing"],
  ["charset=UTF8_GENERAL_CI", false, "nothing"],
])("?%s gives ssl %j, and verifies %s", (parameters, ssl, verify) => {
  expect(parse(parameters)).toMatchObject({ ssl, verify });
});

test.each([
  ...[
    "db.invalid",
    "internal.invalid",
    "db.local.invalid",
    "203.0.113.5",
    "[2001:db8::1]",
    "[::ffff:203.0.113.5]",
    "3405803781",
  ].map((host) => [host, true]),
  ...[
    "localhost",
    "mariadb",
    "db.internal",
    "DB.Local.",
    "127.0.0.2",
    "10.1.2.3",
    "172.16.0.1",
    "192.168.1.1",
    "[::1]",
    "[fd00::1]",
  ].map((host) => [host, false]),
])("with no TLS parameter, %s is public: %s", (host, isPublic) => {
  for (const [scheme, ssl] of [
    ["mysql", false],
    ["postgres", "preferred"],
  ]) {
    expect(parseDatabaseUrl(`${scheme}://app@${host}/shop`, "database")).toMatchObject(
      isPublic ? { ssl: true, verify: "identity" } : { ssl, verify: "nothing" },
    );
  }
});

test.each([
  ["sslmode=disable", false, "nothing"],
  ["sslmode=require", true, "nothing"],
  ["socket=/run/db.sock", false, "nothing"],
  ["requireSSL=false", true, "identity"],
  ["ssl-cert=a.pem&ssl-key=b.pem", true, "identity"],
])("a public host with ?%s gives ssl %j, and verifies %s", (parameters, ssl, verify) => {
  expect(parseDatabaseUrl(`mysql://app@db.invalid/shop?${parameters}`, "database")).toMatchObject({
    ssl,
    verify,
  });
});

test("the parameters of a SQLite URL are no part of the file's name, unless a file has that name", () => {
  const folder = scratchFolder();
  const pathOf = (name) => parseDatabaseUrl(`sqlite:${folder}/${name}`, "database").path;
  expect(pathOf("x.db?mode=rwc")).toBe(`${folder}/x.db`);
  expect(pathOf("why?/x.db")).toBe(`${folder}/why?/x.db`);
  writeFileSync(`${folder}/x.db?mode=rwc`, "");
  expect(() => pathOf("x.db?mode=rwc")).toThrow("Rename it");
});

test("sslcert is Prisma's name for the CA, unless a key makes it the client's certificate", () => {
  expect(parse("sslcert=a.pem")).toMatchObject({ tlsFiles: { ca: resolve("a.pem") } });
  expect(parse("sslcert=a.pem&sslkey=b.pem")).toHaveProperty("tlsFiles", {
    cert: resolve("a.pem"),
    key: resolve("b.pem"),
  });
});

test("Prisma's pool and socket, and JDBC's prefix and credentials, are taken", () => {
  expect(parse("connection_limit=5&socket=(/run/db.sock)")).toMatchObject({
    poolSize: 5,
    socketPath: "/run/db.sock",
  });
  expect(parse("connection_limit=1")).toMatchObject({ poolSize: 2 });
  expect(
    parseDatabaseUrl("jdbc:mysql://db.invalid:25060/shop?user=me&password=a%26b%2Bc", "database"),
  ).toMatchObject({
    port: 25060,
    username: "me",
    password: "a&b+c",
    database: "shop",
  });
});

test.each([
  [`${BASE}?ssl-mode=hunter2`, "ssl-mode must be one of"],
  [`${BASE}?sslaccept=`, "sslaccept must be one of"],
  [`${BASE}?ssl-mod=REQUIRED`, "no parameter ssl-mod"],
  [`${BASE}?constructor=1`, "no parameter constructor"],
  [`${BASE}?ssl=false&ssl-mode=VERIFY_CA`, "both on and off"],
  [`${BASE}?ssl-mode=DISABLED&ssl-ca=ca.pem`, "both on and off"],
  [`${BASE}?ssl={passphrase:hunter2}`, "JSON"],
  [`${BASE}?ssl={"rejectUnauthorized":"hunter2"}`, "JSON"],
  [`${BASE}?ssl={"hunter2":true}`, "JSON"],
  [`${BASE}?ssl-ca=`, "must name a file"],
  [`${BASE}?ssl-cert=a.pem`, "go together"],
  [`${BASE}?connect_timeout=soon`, "whole number"],
  ["mysql://app:hunter2%@db.invalid/shop", "%25"],
  ["sqlite:x.db?mode=ro", "mode must be one of rwc, rw"],
  ["sqlite:absent.db?mode=rw", "to exist"],
  ["sqlite:x.db?key=hunter2", "no parameter key"],
  [`${BASE}?charset=latin1`, "utf8mb4"],
  ["mysql://app:12/34?hunter2@db.invalid/shop", "Percent-encode"],
  ["mysql://app:12/34?hunter2=x@db.invalid/shop", "Percent-encode"],
])("%s is refused, and no secret is repeated", (url, message) => {
  expect(() => parseDatabaseUrl(url, "database")).toThrow(message);
  expect(() => parseDatabaseUrl(url, "database")).toThrow(/^Bad setting database: (?!.*hunter2)/);
});

test.each(["mysql", "postgres"])("a %s URL may percent-encode the database's name", (scheme) => {
  const address = parseDatabaseUrl(`${scheme}://me:p%2Fw@db/me%24shop%2525?poolSize=2`, "database");
  expect(address).toMatchObject({ database: "me$shop%25" });
});
