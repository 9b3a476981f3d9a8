/** Finds a socket's credentials, wherever the usual clients put them in `connectionParams`. */
import type { IncomingHttpHeaders } from "node:http";
import type { Credentials } from "../auth/sessions.js";

/** Names match in any letter case, as those of HTTP headers do. An empty value counts as none. */
function valueIn(holder: unknown, name: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  const entries = Object.entries(holder) as [string, unknown][];
  return entries.find(([key, value]) => key.toLowerCase() === name && (value ?? "") !== "")?.[1];
}

export function socketCredentials(params: object, upgrade: IncomingHttpHeaders): Credentials {
  const header = (name: string): unknown =>
    valueIn(params, name) ?? valueIn(valueIn(params, "headers"), name);
  const token = valueIn(params, "authtoken") ?? valueIn(params, "token");
  const bearer = typeof token === "string" && !/^Bearer /i.test(token) ? `Bearer ${token}` : token;
  return {
    authorization: header("authorization") ?? bearer ?? upgrade.authorization,
    tenant: valueIn(params, "tenant") ?? header("x-tenant") ?? upgrade["x-tenant"],
  };
}
