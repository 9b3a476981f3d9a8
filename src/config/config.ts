/** Every setting, with its rule and its default. The types of the configuration derive from this one schema. */
import proxyAddr from "proxy-addr";
import type { QueryRunner } from "typeorm";
import { z } from "zod";
import { COLUMN_TYPES, encodeValue } from "../domain/extra-columns.js";
import { MAX_INFLUENCE } from "../domain/influence.js";
import { namedKey } from "./key-settings.js";
import { optionalSection, section } from "./sections.js";
import { isTimeZone, TIME_ZONE_RULE } from "./time-zones.js";
import { webhookList } from "./webhook-settings.js";

/** The tables' own names, each after those that it refers to. */
export const TABLE_NAMES = [
  "migrations",
  "store",
  "reaction_types",
  "reacters",
  "reactants",
  "reactions",
  "reaction_counters",
  "reaction_totals",
  "events",
  "reaction_rates",
  "moderation_log",
  "webhooks",
  "jobs",
  "tombstones",
  "registration_counts",
  "scoped_discounts",
  "used_rankings",
] as const;

export type TableName = (typeof TABLE_NAMES)[number];

/** One tenant's resolved names, for callbacks and for the application's own migrations. */
export interface ResolvedNames {
  /** Null for the default tenant. */
  readonly tenant: string | null;
  readonly tablePrefix: string;
  /** Unquoted, as TypeORM's query runner methods take them. */
  readonly tables: Readonly<Record<TableName, string>>;
  /** Quoted, ready to put into SQL. */
  readonly table: (name: TableName) => string;
}

export type TableCallback = (queryRunner: QueryRunner, names: ResolvedNames) => unknown;

export const IDENTIFIER = /^[A-Za-z_]\w{0,63}$/;
export const IDENTIFIER_RULE = "up to 64 letters, digits and underscores, not starting with a digit";

const text = z.string().min(1);
const textOrList = z.union([text, z.array(text).min(1)], { error: "must be a text, or a list of them" });
const identifier = z.string().regex(IDENTIFIER, `must be ${IDENTIFIER_RULE}`);

const column = section({
  type: z.enum(COLUMN_TYPES),
  /** For `string`: the most characters it holds. Default: 255. */
  length: z.int().min(1).max(4000).optional(),
  /** What a new row gets when `extra` omits the column. Not for `text`, `datetime` or `json`. */
  default: z.union([z.string(), z.number(), z.boolean()]).optional(),
  /** Written through `extra`, never returned. */
  hidden: z.boolean().optional(),
})
  .refine(
    (given) => given.length === undefined || given.type === "string",
    "length is for string columns only",
  )
  .refine(
    (given) =>
      given.default === undefined ||
      (!["text", "datetime", "json"].includes(given.type) && encodeValue(given.default, given) !== undefined),
    "default must fit the column, and is for string, integer, float and boolean columns only",
  );

const callbacks = z.array(
  z.custom<TableCallback>((value) => typeof value === "function", "must be a function"),
);
const hooks = {
  /** Run once, in order, after the store's tables are made. */
  afterUp: callbacks.optional(),
  /** Run in order before `migrate --down` drops the store's tables. */
  beforeDown: callbacks.optional(),
};
const tableHooks = section(hooks);
const columns = z.record(identifier, column).optional();
const tableWithColumns = section({ ...hooks, columns });
const keyType = z.enum(["string", "integer", "uuid", "ulid"]);
const tableWithKey = section({
  ...hooks,
  columns,
  /** The key column's type, and optionally the name of the unique index that starts with it. */
  keyType: z
    .union([keyType, section({ type: keyType, indexName: identifier.optional() })], {
      error: "must be string, integer, uuid or ulid, or { type, indexName }",
    })
    .optional(),
});
const customize = optionalSection({
  reactants: tableWithKey,
  reacters: tableWithKey,
  reactions: tableWithColumns,
  reaction_types: tableHooks,
  reaction_counters: tableHooks,
  reaction_totals: tableHooks,
  events: tableHooks,
});

const claimValue = z.union([text, z.number(), z.boolean()]);
const claimNames = optionalSection({
  /** The reacter's key. Default: `sub`. */
  subject: text,
  /** Default: `reacter_type`. */
  reacterType: text,
  /** Default: `tenant`. Null if tokens name no tenant. */
  tenant: text.nullable(),
  /** The claim that must match `audience`. Default: `aud`. Null takes every token of the issuer. */
  audience: text.nullable(),
});

// A tenant inherits what it leaves out, so the defaults of these are applied later, in auth-settings.ts.
const auth = optionalSection({
  adminKey: text,
  /** Further keys, each with a name and a role. Those at the top level work in every tenant. */
  keys: z.array(namedKey),
  /** With a list, the first signs and all are trusted, so that a secret can be rotated. */
  jwtSecret: textOrList,
  jwksUrl: z.url({ protocol: /^https?$/ }),
  issuer: text,
  /** With a list, a token must be for one of them. */
  audience: textOrList,
  /** Further claims that a token must have, each with its value or a list of the allowed ones. */
  requiredClaims: z.record(
    text,
    z.union([claimValue, z.array(claimValue).min(1)], {
      error: "must be a text, a number, true or false, or a list of them",
    }),
  ),
  /** Which claim of a token holds what. */
  claimNames,
  /** How far ahead a token's `nbf` may be. Default: 30. It does not apply to `exp`. */
  clockToleranceSeconds: z.number().min(0),
  publicReads: z.boolean(),
  /** True gives anybody a guest's token. With "admin-issued" only an admin gets one, to pass on to a visitor. */
  guests: z.literal([true, false, "admin-issued"], { error: 'must be true, false or "admin-issued"' }),
  /** Whether everybody may see who owns a reactant. Default: only staff and that owner. */
  publicOwners: z.boolean(),
  /** What outsiders see of private reactions: each one without its reacter, or only the counts. */
  privateReactions: z.enum(["anonymous", "counts"]),
});

const tableMapping = section(
  Object.fromEntries(TABLE_NAMES.map((name) => [name, text.nullish()])) as Record<
    TableName,
    z.ZodOptional<z.ZodNullable<z.ZodString>>
  >,
);

const tenantShape = {
  tablePrefix: z.string().optional(),
  database: text.optional(),
  /** The IANA name of the zone whose calendar seasons follow. Default: UTC. */
  timeZone: text.refine(isTimeZone, TIME_ZONE_RULE).optional(),
  /** The influence that a new reacter starts with, by reacter type, such as `{ Guest: 0 }`. Default: 1. */
  influence: z.record(text, z.int().min(0).max(MAX_INFLUENCE)).optional(),
  /** A table's full name, used as written. Null keeps prefix + name. */
  tables: tableMapping.optional(),
  /** Where this tenant's events are sent. No tenant inherits them. */
  webhooks: webhookList.optional(),
  auth: auth.optional(),
};
const tenant = section(tenantShape);

const positive = z.int().min(1);
const zeroForOff = z.int().min(0);
// Node fires a timer at once if it is asked to wait longer than this, which is nearly 25 days.
const fitTimer = (ms: number): number => Math.min(ms, 2 ** 31 - 1);

const limits = section({
  maxBodyBytes: positive.default(1024 * 1024),
  maxPageSize: positive.default(100),
  maxBatchSize: positive.default(1000),
  maxDepth: positive.default(12),
  maxCost: positive.default(20_000),
  /** The same for staff, who get `maxCost` if that is more. */
  maxStaffCost: positive.default(200_000),
  maxReadMs: positive.overwrite(fitTimer).default(10_000),
  maxRankingMemoryMb: positive.default(1024),
  maxSubscriptionsPerSocket: positive.default(100),
  maxSocketsPerAddress: zeroForOff.default(1000),
  maxQueuedWrites: positive.default(10_000),
  writesPerMinute: zeroForOff.default(600),
  guestTokensPerHour: zeroForOff.default(100),
  /** How many reactants one user's reactions may register in an hour. Default: 600. 0 turns it off. */
  registrationsPerHour: zeroForOff.default(600),
  pushIntervalMs: zeroForOff.overwrite(fitTimer).default(100),
  pingIntervalMs: positive.overwrite(fitTimer).default(15_000),
  eventRetentionHours: z.number().positive().default(24),
});

const origin = z
  .string()
  .refine(
    (given) => given === "*" || /^[a-z][\w+.-]*:\/\/[^/\sA-Z*]+$/.test(given),
    "must be an origin such as https://example.com, in lower case and with no path",
  );

const proxy = z.string().refine((given) => {
  try {
    proxyAddr.compile(given);
    // proxy-addr would read a number of hops, such as "1", as the address 0.0.0.1.
    return !/^\d+$/.test(given);
  } catch {
    return false;
  }
}, "must be an address, a subnet, loopback, linklocal or uniquelocal");

/** A top-level setting that is added here appears in `PlauditConfig` and, with its default, in `Settings`. */
export const configSchema = section({
  ...tenantShape,
  dataDir: text.default("data"),
  replicas: z.array(text).default([]),
  redis: z.url({ protocol: /^rediss?$/, error: "must be a redis:// or rediss:// URL" }).optional(),
  host: text.default("127.0.0.1"),
  port: z.int().min(0).max(65_535).default(4000),
  tenants: z
    .record(z.string().regex(/^[\w-]{1,64}$/, "must be letters, digits, _ and - only"), tenant)
    .default({}),
  customize: customize.default({}),
  /** Whether a first reaction registers its reactant: always, never, or for the listed reactant types. */
  autoRegister: z
    .union([z.boolean(), z.array(text)], { error: "must be true, false or a list of types" })
    .optional(),
  autoRegisterReacters: z.boolean().default(true),
  autoMigrate: z.boolean().default(true),
  migrationsDir: text.default("migrations"),
  /** The origins whose pages may call the API, over HTTP and WebSocket alike. Default: any. */
  corsOrigins: z.array(origin).optional(),
  /** Whose X-Forwarded-For to believe: a number of hops (true means 1), or the proxies' addresses and subnets. */
  trustProxy: z
    .union([z.boolean().transform(Number), z.int().min(0), z.array(proxy)], {
      error: "must be true, false, a number of hops, or a list of addresses and subnets",
    })
    .default(0),
  /** How long a CDN may keep the answer to a GET query that has no credential. Default: 0, not at all. */
  publicCacheSeconds: z.int().min(0).default(0),
  introspection: z.boolean().default(true),
  /** Whether a request that comes often may run compiled, which tools that trace graphql-js do not see. Default: true. */
  compileDocuments: z.boolean().default(true),
  playground: z.boolean().default(true),
  /** Whether /console is served. By default it is, except where that address may belong to the host application. */
  console: z.boolean().optional(),
  logLevel: z.enum(["info", "warn", "error", "silent"]).default("info"),
  limits: limits.prefault({}),
});

/** The shape of a configuration file, and of the argument to `createPlaudit`. */
export type PlauditConfig = z.input<typeof configSchema>;
/** A configuration that has been checked, with the schema's defaults filled in. */
export type CheckedConfig = z.output<typeof configSchema>;
export type TenantConfig = z.output<typeof tenant>;
export type TableMapping = z.output<typeof tableMapping>;
export type TableHooks = z.output<typeof tableHooks>;
export type TableWithKey = z.output<typeof tableWithKey>;
export type Customize = z.output<typeof customize>;
export type AuthConfig = z.output<typeof auth>;
export type ClaimNames = Required<z.output<typeof claimNames>>;
export type ClaimValue = z.output<typeof claimValue>;
export type Limits = z.output<typeof limits>;

export const DEFAULT_LIMITS: Limits = limits.parse({});

/** Types a configuration file. It returns its argument. */
export function defineConfig(config: PlauditConfig): PlauditConfig {
  return config;
}
