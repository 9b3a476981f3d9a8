/** What the URLs of all database servers have in common. */
import type { SetupError } from "../../../domain/errors.js";
import { badUrl, UrlParameters } from "../../url-parameters.js";
import type { TlsSettings } from "./tls-settings.js";

export interface ServerAddress extends TlsSettings {
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  /** The most connections that one process opens for its work. */
  readonly poolSize: number;
}

export const CONNECT_TIMEOUT_MS = 3000;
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

export function decodeUrlPart(part: string, setting: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw badUrl(setting, "a % in it must be written as %25");
  }
}

/** All of the address but TLS, and the parameters that are left for the driver to take. */
export function readServerUrl(
  { hostname, port, username, password, pathname, searchParams }: URL,
  defaultPort: number,
  setting: string,
): Omit<ServerAddress, keyof TlsSettings> & { parameters: UrlParameters } {
  if (pathname.length < 2) throw badUrl(setting, "it must end with the database's name");
  const parameters = new UrlParameters(searchParams, setting);
  return {
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || defaultPort),
    username: parameters.takeValue("user") ?? decodeUrlPart(username, setting),
    password: parameters.takeValue("password") ?? decodeUrlPart(password, setting),
    database: decodeUrlPart(pathname.slice(1), setting),
    poolSize: readPoolSize(parameters),
    parameters,
  };
}

/** An unknown parameter may be a misspelt request for TLS, so it is never passed over. `ignored` is a list of words. */
export function refuseUnknown(parameters: UrlParameters, ignored: string, suggested: string): void {
  parameters.take(...ignored.trim().split(/\s+/));
  const { remaining } = parameters;
  const [unknown] = remaining;
  if (!unknown) return;
  // A ? or an & in a password turns the rest of it into parameters.
  if (!/^[\w.-]+$/.test(unknown.name) || remaining.some(({ name, value }) => `${name}${value}`.includes("@")))
    throw parameters.refusal(
      "it has an unknown parameter. Percent-encode special characters in the password",
    );
  throw parameters.refusal(`it takes no parameter ${unknown.name}. Remove it, or use ${suggested}`);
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
