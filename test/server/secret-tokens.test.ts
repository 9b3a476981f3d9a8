/** HS256 tokens byte by byte, where JWT libraries differ in what they let through. */
import { createHmac } from "node:crypto";
import { beforeAll, expect, test } from "@jest/globals";
import { shared, sqlite } from "../support/backends.js";
import { JWT_SECRET } from "../support/http.js";
import { startServer } from "../support/server.js";

const USUAL = { alg: "HS256", typ: "JWT" };
const CLAIMS = { sub: "ada", iss: "us", aud: "app", exp: 4e9 };

const json = (claims = {}) => JSON.stringify({ ...CLAIMS, ...claims });
const encode = (text, encoding: BufferEncoding = "utf8") => Buffer.from(text, encoding).toString("base64url");
const padded = (text) => encode(text).padEnd(Math.ceil(encode(text).length / 4) * 4, "=");
function signParts(payload, header = encode(JSON.stringify(USUAL)), secret = JWT_SECRET) {
  const signature = createHmac("sha256", secret).update(`${header}.${payload}`).digest("base64url");
  return `${header}.${payload}.${signature}`;
}
const sign = (claims = {}, header: object = USUAL) =>
  signParts(encode(json(claims)), encode(JSON.stringify(header)));

let server;
beforeAll(
  shared(async () => void (server = await startServer(sqlite, { auth: { issuer: "us", audience: "app" } }))),
);
const codeOf = (token) => server.withToken(token).code("{ viewer { key } }");

test.each([
  ["a key id and another type", sign({}, { kid: "1", typ: "at+jwt", alg: "HS256" })],
  ["a numeric subject", sign({ sub: 7 })],
  ["a null tenant", sign({ tenant: null })],
  ["several audiences, not all of them text", sign({ aud: [1, "other", "app"] })],
  ["an issue time in the future", sign({ iat: 4e9 })],
  ["an expiry in milliseconds", sign({ exp: 4e15 })],
  ["a true replacement character", sign({ sub: "\uFFFD" })],
  ["padded claims", signParts(padded(json({ sub: "adam" })))],
  ["a padded header", signParts(encode(json()), padded('{"alg": "HS256"}'))],
  ["a byte-order mark", signParts(encode(`\uFEFF${json()}`))],
])("a token with %s is accepted", async (_name, token) => expect(await codeOf(token)).toBeUndefined());

test.each([
  ["no signature", sign().replace(/[^.]+$/, "")],
  ["a fourth part", `${sign()}.${sign().split(".")[2]}`],
  ["padded claims and a wrong signature", signParts(padded(json({ sub: "adam" })), undefined, "other")],
  ["a critical header", sign({}, { ...USUAL, crit: ["b64"], b64: true })],
  [
    "a critical header and padded claims",
    signParts(padded(json({ sub: "adam" })), encode(JSON.stringify({ ...USUAL, crit: ["b64"], b64: true }))),
  ],
  ["the algorithm none", sign({}, { alg: "none" })],
  ["claims in Latin-1, which would make two users one", signParts(encode(json({ sub: "zoé" }), "latin1"))],
  ["a list for its claims", signParts(encode("[]"))],
  ["an expiry as text", sign({ exp: "4000000000" })],
  ["a null expiry", sign({ exp: null })],
  ["an issue time as text", sign({ iat: "now" })],
  ["a null start", sign({ nbf: null })],
  ["no issuer", sign({ iss: undefined })],
  ["a list of issuers", sign({ iss: ["us"] })],
  ["no audience", sign({ aud: undefined })],
  ["an empty list of audiences", sign({ aud: [] })],
  ["a null reacter type", sign({ reacter_type: null })],
])("a token with %s is refused", async (_name, token) => expect(await codeOf(token)).toBe("UNAUTHENTICATED"));
