import { createHash } from "node:crypto";
import { SignJWT } from "jose";
import { connect } from "./socket.js";

export const ADMIN_KEY = "an-admin-key-for-tests-0123456789abcdef";
export const JWT_SECRET = "a-jwt-secret-for-tests-0123456789abcdef";

export const sha256 = (text) => createHash("sha256").update(text).digest("hex");

/** A token as an application would sign it. */
export function signToken(sub, claims = {}, secret = JWT_SECRET) {
  const exp = Math.floor(Date.now() / 1000) + 3600;
  return new SignJWT({ sub, exp, ...claims }).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(secret));
}

/** One caller of the API at `url`. `token` may be a promise. */
export function caller(url, { token = undefined, tenant = undefined, headers = {} } = {}) {
  /** `{ status, data, errors }` */
  async function request(query, variables = {}) {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        ...(token && { authorization: `Bearer ${await token}` }),
        ...(tenant && { "x-tenant": tenant }),
        ...headers,
      },
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...(await response.json()) };
  }
  return {
    request,
    /** The one root field's value. Any error fails the test. */
    async get(query, variables = {}) {
      const { data, errors } = await request(query, variables);
      if (errors) throw new Error(JSON.stringify(errors));
      return data[Object.keys(data)[0]];
    },
    /** The first error's code; undefined on success. */
    async code(query, variables = {}) {
      return (await request(query, variables)).errors?.[0].extensions.code;
    },
    socket: async (options = {}) => connect(url, { token: await token, tenant, ...options }),
  };
}

/** The usual callers of one tenant. */
export function callersOf(url, tenant = undefined) {
  return {
    admin: caller(url, { token: ADMIN_KEY, tenant }),
    anonymous: caller(url, { tenant }),
    user: (key) => caller(url, { token: signToken(key, { tenant }), tenant }),
    withToken: (token) => caller(url, { token, tenant }),
  };
}
