import { resolve } from "node:path";
import { expect, test } from "@jest/globals";
import { parseDatabaseUrl } from "../../src/database/drivers/index.js";

const BASE = "mysql://app:hunter2@db.invalid/shop";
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
  ["ssl_mode=verify_ca", true, "authority"],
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
  ["useSSL=true&requireSSL=true&verifyServerCertificate=true", true, "authority"],
  ["ssl_verify_cert=true&ssl_verify_identity=true", true, "identity"],
  ["charset=utf8mb4&reconnect=true&pool_timeout=10&connect_timeout=5", false, "nothing"],
  ["charset=UTF8_GENERAL_CI", false, "nothing"],
])("?%s gives ssl %j, and verifies %s", (parameters, ssl, verify) => {
  expect(parse(parameters)).toMatchObject({ ssl, verify });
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
  [`${BASE}?charset=latin1`, "utf8mb4"],
  ["mysql://app:12/34?hunter2@db.invalid/shop", "Percent-encode"],
  ["mysql://app:12/34?hunter2=x@db.invalid/shop", "Percent-encode"],
])("%s is refused, and no secret is repeated", (url, message) => {
  expect(() => parseDatabaseUrl(url, "database")).toThrow(message);
  expect(() => parseDatabaseUrl(url, "database")).toThrow(/^Bad setting database: (?!.*hunter2)/);
});
