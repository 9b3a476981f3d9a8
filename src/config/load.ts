/** Gathers the configuration: flags beat the environment, which beats `.env`, which beats the file. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import dotenv from "dotenv";
import { SetupError } from "../domain/errors.js";
import type { PlauditConfig } from "./config.js";
import { overlay } from "./overlay.js";
import { resolveSettings, type Settings } from "./settings.js";
import { validateConfig } from "./validation.js";

const DEFAULT_FILES = ["ts", "mjs", "js", "json"].map((extension) => `plaudit.config.${extension}`);

type Environment = Record<string, string | undefined>;

export interface ConfigFlags {
  /** The configuration file's path. */
  config?: string;
  host?: string;
  port?: string;
}

/** A text file as editors save it: UTF-8 with or without a byte-order mark, or UTF-16 with one. */
function readText(path: string): string {
  const bytes = readFileSync(path);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(encoding).decode(bytes);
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
    // JSON.parse quotes the text around a fault, which may be a secret.
    const reason = (cause as Error).message.replace(/, (\.\.\.)?".*is not valid JSON$/s, "");
    throw new SetupError(`Cannot read the configuration file ${path}: ${reason}`);
  }
  return validateConfig(content);
}

function readPort(value: string | undefined, source: string): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d{1,5}$/.test(value) && Number(value) <= 65_535) return Number(value);
  throw new SetupError(`Bad setting ${source}: port must be a whole number from 0 to 65535.`);
}

function readSwitch(value: string | undefined, source: string): boolean | undefined {
  if (value === undefined) return undefined;
  if (/^(true|1|yes|on)$/i.test(value)) return true;
  if (/^(false|0|no|off)$/i.test(value)) return false;
  throw new SetupError(`Bad setting ${source}: must be true or false.`);
}

function applyEnvironment(file: PlauditConfig, env: Environment): PlauditConfig {
  // Compose files and .env templates leave unused variables empty.
  const read = (name: string): string | undefined => env[name] || undefined;
  return overlay(file, {
    dataDir: read("PLAUDIT_DATA_DIR"),
    database: read("DATABASE_URL"),
    replicas: read("DATABASE_REPLICA_URLS")
      ?.split(/[\s,]+/)
      .filter(Boolean),
    redis: read("REDIS_URL"),
    host: read("HOST"),
    port: readPort(read("PORT"), "PORT"),
    tablePrefix: read("PLAUDIT_TABLE_PREFIX"),
    auth: overlay(file.auth ?? {}, {
      adminKey: read("PLAUDIT_ADMIN_KEY"),
      jwtSecret: read("PLAUDIT_JWT_SECRET"),
      jwksUrl: read("PLAUDIT_JWKS_URL"),
      guests: readSwitch(read("PLAUDIT_GUESTS"), "PLAUDIT_GUESTS"),
    }),
  });
}

/** Also adds `.env` to `process.env`, so that the configuration file and NODE_ENV see it. */
export async function loadConfig(flags: ConfigFlags = {}): Promise<PlauditConfig> {
  // A folder of that name is usually a Python environment.
  if (existsSync(".env") && !statSync(".env").isDirectory()) {
    const dotEnv = dotenv.parse(readText(".env"));
    for (const [name, value] of Object.entries(dotEnv)) process.env[name] ??= value;
  }
  const path = flags.config ?? (process.env.PLAUDIT_CONFIG || DEFAULT_FILES.find((file) => existsSync(file)));
  const config = applyEnvironment(path ? await readFile(path) : {}, process.env);
  return overlay(config, { host: flags.host, port: readPort(flags.port, "--port") });
}

export async function loadSettings(flags: ConfigFlags = {}): Promise<Settings> {
  return resolveSettings(await loadConfig(flags));
}
