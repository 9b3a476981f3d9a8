/** What the URLs of all database servers have in common. */
import { parse } from "pg-connection-string";
import type { SetupError } from "../../../domain/errors.js";
import { HOUR_MS } from "../../../domain/time.js";
import { badUrl, UrlParameters } from "../../url-parameters.js";
import type { TlsSettings } from "./tls.js";

export interface ServerAddress extends TlsSettings {
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  /** The most connections that one process opens for its work. */
  readonly poolSize: number;
  readonly connectTimeoutMs: number;
}

const DEFAULT_CONNECT_TIMEOUT_MS = 3000;
const DEFAULT_POOL_SIZE = 10;
const MIN_POOL_SIZE = 2;

function readPoolSize(parameters: UrlParameters): number {
  const [own] = parameters.take("poolSize");
  const [foreign] = parameters.take("connection_limit", "maxPoolSize", "pool_max_conns");
  const given = own ?? foreign;
  if (!given) return DEFAULT_POOL_SIZE;
  // A URL for a serverless host often allows one connection, and Plaudit cannot work with fewer than two.
  const lowest = own ? MIN_POOL_SIZE : 1;
  const size = Number(given.value);
  if (Number.isInteger(size) && size >= lowest) return Math.max(size, MIN_POOL_SIZE);
  throw parameters.refusal(`${given.name} must be a whole number from ${lowest}`);
}

/** `connect_timeout` is in seconds everywhere, while the unit of `connectTimeout` differs. 0 means no limit. */
function readConnectTimeout(parameters: UrlParameters, camelCaseUnitMs: number): number {
  const [given] = parameters.take("connect_timeout");
  if (!given) return DEFAULT_CONNECT_TIMEOUT_MS;
  if (!/^\d+$/.test(given.value)) throw parameters.refusal(`${given.name} must be a whole number`);
  const unitMs = /[-_]/.test(given.name) ? 1000 : camelCaseUnitMs;
  return Math.min(Number(given.value) * unitMs || Infinity, HOUR_MS);
}

/** All of the address but TLS, and the parameters that are left for the driver to take. */
export function readServerUrl(
  url: string,
  setting: string,
  server: { port: number; connectTimeoutUnitMs: number; namesDatabaseAfterUser?: boolean },
): Omit<ServerAddress, keyof TlsSettings> & { parameters: UrlParameters } {
  // The library is not shown the parameters, as it would give the TLS ones its own meanings and accept unknown ones.
  const [, base = "", query] = /^(?:jdbc:)?([^?#]*)([^#]*)/.exec(url) ?? [];
  const parameters = new UrlParameters(new URLSearchParams(query), setting);
  let parts: ReturnType<typeof parse>;
  try {
    decodeURIComponent(base);
    parts = parse(base);
  } catch {
    throw badUrl(
      setting,
      "it is not a URL. Percent-encode special characters in the password, such as % as %25",
    );
  }
  // The library leaves some escapes in the database's name, such as the %24 of `user$shop`.
  const named = decodeURIComponent(base.split("/").slice(3).join("/"));
  const database = named || (server.namesDatabaseAfterUser && parts.user);
  if (!database) throw badUrl(setting, "it must end with the database's name");
  return {
    host: parts.host || "localhost",
    port: Number(parts.port || server.port),
    username: parameters.takeValue("user") ?? parts.user ?? "",
    password: parameters.takeValue("password") ?? parts.password ?? "",
    database,
    poolSize: readPoolSize(parameters),
    connectTimeoutMs: readConnectTimeout(parameters, server.connectTimeoutUnitMs),
    parameters,
  };
}

export function badHostList(setting: string): SetupError {
  return badUrl(setting, "list each host once, as in HOST:PORT,HOST:PORT, and name none in a parameter");
}

/** A URL that lists several hosts, as one URL for each. Any other is given back alone. */
export function urlPerHost(url: string, setting: string): string[] {
  const [, before, hosts, after] = /^([^/]*\/\/(?:[^/?#]*@)?)([^/?#]*,[^/?#@]*)([/?#].*|)$/s.exec(url) ?? [];
  if (hosts === undefined || hosts.includes("@")) return [url];
  if (/^,|,,|,$/.test(hosts)) throw badHostList(setting);
  return hosts.split(",").map((host) => `${before}${host}${after}`);
}
