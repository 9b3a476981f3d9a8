/** Gathers the configuration: flags beat the environment, which beats `.env`, which beats the file. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import dotenv from "dotenv";
import { SetupError } from "../domain/errors.js";
import type { PlauditConfig } from "./config.js";
import { parseKeys } from "./key-settings.js";
import { overlay } from "./overlay.js";
import { resolveSettings, type Settings } from "./settings.js";
import { checkConfig } from "./validation.js";

const DEFAULT_FILES = ["ts", "mjs", "js", "json"].map((extension) => `plaudit.config.${extension}`);

type Environment = Record<string, string | undefined>;

export interface ConfigFlags {
  /** The configuration file's path. */
  config?: string;
  host?: string;
  port?: string;
}

/** A file in another encoding is refused, since its settings would otherwise be lost without a word. */
function readText(path: string): string {
  return new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(path));
}

function unreadable(path: string, cause: unknown): SetupError {
  // JSON.parse quotes the text around a fault, which may be a secret.
  const reason = (cause as Error).message.replace(/, (\.\.\.)?".*is not valid JSON$/s, "");
  const advice = reason.includes("utf-8") ? ". Save it as UTF-8." : "";
  return new SetupError(`Cannot read the configuration file ${path}: ${reason}${advice}`);
}

/** Imports a user's TypeScript or JavaScript file, and gives its exports. */
export async function importUserModule(path: string): Promise<Record<string, unknown>> {
  const { createJiti } = await import("jiti");
  return createJiti(import.meta.url, { fsCache: false, moduleCache: false }).import(resolve(path));
}

async function readFile(path: string): Promise<PlauditConfig> {
  if (!existsSync(path)) throw new SetupError(`The configuration file ${path} does not exist.`);
  let content: unknown;
  try {
    content = path.endsWith(".json") ? JSON.parse(readText(path)) : (await importUserModule(path)).default;
  } catch (cause) {
    throw unreadable(path, cause);
  }
  checkConfig(content);
  // As it was given and without the defaults, since other sources are still to be laid over it.
  return content as PlauditConfig;
}

function readPort(value: string | undefined, source: string): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d{1,5}$/.test(value) && Number(value) <= 65_535) return Number(value);
  throw new SetupError(`Bad setting ${source}: port must be a whole number from 0 to 65535.`);
}

const listOf = (value: string): string[] => value.split(/\s*,\s*/).filter(Boolean);

/** Undefined for a text that means neither on nor off. */
function switchOf(value: string): boolean | undefined {
  if (/^(true|1|yes|on)$/i.test(value)) return true;
  return /^(false|0|no|off)$/i.test(value) ? false : undefined;
}

function readGuests(value: string): boolean | "admin-issued" {
  if (value === "admin-issued") return value;
  const isOn = switchOf(value);
  if (isOn === undefined)
    throw new SetupError("Bad setting PLAUDIT_GUESTS: must be true, false or admin-issued.");
  return isOn;
}

/** DATABASE_URL is often the host application's own variable, so it never overrules the file. */
function chooseDatabase(file: PlauditConfig, env: Environment): string | undefined {
  if (env.PLAUDIT_DATABASE_URL) return env.PLAUDIT_DATABASE_URL;
  if (!file.database || !env.DATABASE_URL || file.database === env.DATABASE_URL)
    return env.DATABASE_URL || undefined;
  throw new SetupError(
    "The configuration file names one database, and DATABASE_URL another, which may be your application's. " +
      "Set PLAUDIT_DATABASE_URL to the one that is Plaudit's: it wins over both.",
  );
}

/** PLAUDIT_JWT_SECRET is one secret whatever it contains, since the application signs with it too. */
function chooseJwtSecrets(file: PlauditConfig, env: Environment): string | string[] | undefined {
  const signing = env.PLAUDIT_JWT_SECRET || file.auth?.jwtSecret;
  if (!env.PLAUDIT_OTHER_JWT_SECRETS) return signing;
  if (signing) return [signing, listOf(env.PLAUDIT_OTHER_JWT_SECRETS.trim())].flat();
  throw new SetupError(
    "PLAUDIT_OTHER_JWT_SECRETS needs PLAUDIT_JWT_SECRET too, which is the one that signs.",
  );
}

function applyEnvironment(file: PlauditConfig, env: Environment): PlauditConfig {
  // Compose files and .env templates leave unused variables empty.
  const read = (name: string): string | undefined => env[name] || undefined;
  const parse = <Value>(name: string, parser: (value: string) => Value): Value | undefined =>
    env[name] ? parser(env[name].trim()) : undefined;
  return overlay(file, {
    dataDir: read("PLAUDIT_DATA_DIR"),
    database: chooseDatabase(file, env),
    replicas: parse("DATABASE_REPLICA_URLS", (value) => value.split(/[\s,]+/).filter(Boolean)),
    autoRegister: parse("PLAUDIT_AUTO_REGISTER", (value) => switchOf(value) ?? listOf(value)),
    trustProxy: parse("PLAUDIT_TRUST_PROXY", (value) =>
      /^\d+$/.test(value) ? Number(value) : (switchOf(value) ?? listOf(value)),
    ),
    redis: read("REDIS_URL"),
    host: read("HOST"),
    port: readPort(read("PORT"), "PORT"),
    tablePrefix: read("PLAUDIT_TABLE_PREFIX"),
    auth: overlay(file.auth ?? {}, {
      adminKey: read("PLAUDIT_ADMIN_KEY"),
      keys: parse("PLAUDIT_KEYS", (value) => parseKeys(listOf(value))),
      jwtSecret: chooseJwtSecrets(file, env),
      jwksUrl: read("PLAUDIT_JWKS_URL"),
      guests: parse("PLAUDIT_GUESTS", readGuests),
    }),
  });
}

function loadDotEnv(): void {
  // A folder of that name is usually a Python environment.
  if (!existsSync(".env") || statSync(".env").isDirectory()) return;
  try {
    dotenv.populate(process.env, dotenv.parse(readText(".env")));
  } catch (cause) {
    throw unreadable(".env", cause);
  }
}

/** Also adds `.env` to `process.env`, so that the configuration file and NODE_ENV see it. */
export async function loadConfig(flags: ConfigFlags = {}): Promise<PlauditConfig> {
  loadDotEnv();
  const path = flags.config ?? (process.env.PLAUDIT_CONFIG || DEFAULT_FILES.find((file) => existsSync(file)));
  const config = applyEnvironment(path ? await readFile(path) : {}, process.env);
  return overlay(config, { host: flags.host, port: readPort(flags.port, "--port") });
}

export async function loadSettings(flags: ConfigFlags = {}): Promise<Settings> {
  return resolveSettings(await loadConfig(flags));
}
