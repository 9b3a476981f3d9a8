import { createHmac } from "node:crypto";

export const ADMIN_KEY = "an-admin-key-for-benchmarks-0123456789";
export const JWT_SECRET = "a-jwt-secret-for-benchmarks-0123456789";

const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
const HEADER = encode({ alg: "HS256", typ: "JWT" });
const EXPIRY = Math.floor(Date.now() / 1000) + 86_400;

/** A real HS256 JWT, signed without a library so that the load takes little of the machine. */
export function tokenFor(sub) {
  const signed = `${HEADER}.${encode({ sub, exp: EXPIRY })}`;
  return `${signed}.${createHmac("sha256", JWT_SECRET).update(signed).digest("base64url")}`;
}
