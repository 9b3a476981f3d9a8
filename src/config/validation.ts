import { isIP } from "node:net";
import { z } from "zod";
import { SetupError } from "../domain/errors.js";
import { COLUMN_TYPES, encodeValue } from "../domain/extra-columns.js";
import { DEFAULT_LIMITS, LOG_LEVELS, TABLE_NAMES, type PlauditConfig, type TableCallback } from "./config.js";
import { webhookList } from "./webhook-settings.js";

export const IDENTIFIER = /^[A-Za-z_]\w{0,63}$/;
export const IDENTIFIER_RULE = "up to 64 letters, digits and underscores, not starting with a digit";

const text = z.string().min(1);
const identifier = z.string().regex(IDENTIFIER, `must be ${IDENTIFIER_RULE}`);
const callbacks = z.array(
  z.custom<TableCallback>((value) => typeof value === "function", "must be a function"),
);

const column = z
  .strictObject({
    type: z.enum(COLUMN_TYPES),
    length: z.int().min(1).max(4000).optional(),
    default: z.union([z.string(), z.number(), z.boolean()]).optional(),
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

const keyType = z.enum(["string", "integer", "uuid", "ulid"]);
const hooks = z.strictObject({ afterUp: callbacks, beforeDown: callbacks }).partial();
const withColumns = hooks.extend({ columns: z.record(identifier, column).optional() });
const withKey = withColumns.extend({
  keyType: z
    .union([keyType, z.strictObject({ type: keyType, indexName: identifier.optional() })], {
      error: "must be string, integer, uuid or ulid, or { type, indexName }",
    })
    .optional(),
});

const claimValue = z.union([text, z.number(), z.boolean()]);

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en-US", { timeZone }));
  } catch {
    return false;
  }
}

const tenant = z
  .strictObject({
    tablePrefix: z.string(),
    database: text,
    timeZone: text.refine(isTimeZone, "must be the IANA name of a time zone, such as Europe/Berlin"),
    tables: z.strictObject(Object.fromEntries(TABLE_NAMES.map((name) => [name, text.nullish()]))),
    webhooks: webhookList,
    auth: z
      .strictObject({
        adminKey: text,
        jwtSecret: text,
        jwksUrl: z.url({ protocol: /^https?$/ }),
        issuer: text,
        audience: z.union([text, z.array(text).min(1)], { error: "must be a text, or a list of them" }),
        requiredClaims: z.record(
          text,
          z.union([claimValue, z.array(claimValue).min(1)], {
            error: "must be a text, a number, true or false, or a list of them",
          }),
        ),
        claimNames: z
          .strictObject({
            subject: text,
            reacterType: text,
            tenant: text.nullable(),
            audience: text.nullable(),
          })
          .partial(),
        clockToleranceSeconds: z.number().min(0),
        publicReads: z.boolean(),
        guests: z.boolean(),
        publicOwners: z.boolean(),
        privateReactions: z.enum(["anonymous", "counts"]),
      })
      .partial(),
  })
  .partial();

const MAY_BE_ZERO = ["maxSocketsPerAddress", "writesPerMinute", "guestTokensPerHour", "pushIntervalMs"];
const limit = (name: string): z.ZodNumber =>
  name === "eventRetentionHours" ? z.number().positive() : z.int().min(MAY_BE_ZERO.includes(name) ? 0 : 1);

const origin = z
  .string()
  .refine(
    (given) => given === "*" || /^[a-z][\w+.-]*:\/\/[^/\sA-Z*]+$/.test(given),
    "must be an origin such as https://example.com, in lower case and with no path",
  );

const proxy = z.string().refine((given) => {
  const [address = "", bits = "1", ...rest] = given.split("/");
  const width = { 4: 32, 6: 128 }[isIP(address)];
  if (!width) return ["loopback", "linklocal", "uniquelocal"].includes(given);
  return rest.length === 0 && /^[1-9]\d*$/.test(bits) && Number(bits) <= width;
}, "must be an address, a subnet, loopback, linklocal or uniquelocal");

const config = tenant
  .extend({
    dataDir: text,
    replicas: z.array(text),
    redis: z.url({ protocol: /^rediss?$/, error: "must be a redis:// or rediss:// URL" }),
    host: text,
    port: z.int().min(0).max(65_535),
    tenants: z.record(z.string().regex(/^[\w-]{1,64}$/, "must be letters, digits, _ and - only"), tenant),
    customize: z
      .strictObject({
        reactants: withKey,
        reacters: withKey,
        reactions: withColumns,
        reaction_types: hooks,
        reaction_counters: hooks,
        reaction_totals: hooks,
        events: hooks,
      })
      .partial(),
    autoRegister: z.union([z.boolean(), z.array(text)], { error: "must be true, false or a list of types" }),
    autoRegisterReacters: z.boolean(),
    autoMigrate: z.boolean(),
    migrationsDir: text,
    corsOrigins: z.array(origin),
    trustProxy: z.union([z.boolean(), z.int().min(0), z.array(proxy)], {
      error: "must be true, false, a number of hops, or a list of addresses and subnets",
    }),
    introspection: z.boolean(),
    playground: z.boolean(),
    console: z.boolean(),
    logLevel: z.enum(LOG_LEVELS),
    limits: z
      .strictObject(Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, limit(name)])))
      .partial(),
  })
  .partial();

function describe(issue: z.core.$ZodIssue): string {
  const path = issue.path.join(".");
  if (issue.code === "unrecognized_keys") {
    const keys = issue.keys.map((key) => (path ? `${path}.${key}` : key)).join(", ");
    const hint = issue.path.at(-1) === "tables" ? ` The tables are ${TABLE_NAMES.join(", ")}.` : "";
    return `Unknown setting ${keys}. Check its spelling, or remove it.${hint}`;
  }
  const cause = issue.code === "invalid_key" ? (issue.issues[0] ?? issue) : issue;
  return `Bad setting ${path || "(the whole configuration)"}: ${cause.message}.`;
}

/** Refuses unknown keys and bad values, naming every one. No value is echoed, as it may be a secret. */
export function validateConfig(given: unknown): PlauditConfig {
  const result = config.safeParse(given);
  if (result.success) return result.data;
  throw new SetupError(result.error.issues.map(describe).join("\n"));
}
