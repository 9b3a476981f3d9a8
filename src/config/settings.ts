import { join, resolve } from "node:path";
import { PlauditError, quoted, SetupError } from "../domain/errors.js";
import type { KeyType } from "../domain/refs.js";
import { checkTenantsApart, resolveAuth, type AuthSettings } from "./auth-settings.js";
import type { CheckedConfig, Customize, TableWithKey, TenantConfig } from "./config.js";
import { canBeReplicaOf, parseDatabaseUrl, type DatabaseAddress } from "../database/drivers/index.js";
import { checkDistinctTables, resolveTables, type Tables } from "./table-names.js";
import { checkConfig } from "./validation.js";
import { resolveWebhooks, type WebhookSettings } from "./webhook-settings.js";

export interface TenantSettings {
  /** Null for the default tenant. */
  readonly name: string | null;
  readonly database: DatabaseAddress;
  readonly replicas: readonly DatabaseAddress[];
  readonly tablePrefix: string;
  readonly tables: Tables;
  readonly customize: Customize;
  readonly timeZone: string;
  /** By reacter type. */
  readonly influence: ReadonlyMap<string, number>;
  readonly auth: AuthSettings;
  readonly webhooks: readonly WebhookSettings[];
}

/** The configuration checked, with every default filled in and every name resolved. */
export interface Settings extends Readonly<
  Omit<CheckedConfig, keyof TenantConfig | "replicas" | "customize" | "tenants">
> {
  readonly production: boolean;
  /** The default tenant first. */
  readonly tenants: readonly [TenantSettings, ...TenantSettings[]];
}

const DEFAULT_TABLE_PREFIX = "plaudit_";

export function keyOptions(table: TableWithKey | undefined): { type: KeyType; indexName?: string } {
  const keyType = table?.keyType ?? "string";
  return typeof keyType === "string" ? { type: keyType } : keyType;
}

/** The prefix of a tenant that sets none. Its name may have hyphens, which a table's may not. */
export function tenantPrefix(basePrefix: string, tenant: string | null): string {
  return tenant === null ? basePrefix : `${basePrefix}${tenant.replaceAll("-", "_")}_`;
}

export function settingsScope(tenant: string | null): string {
  return tenant === null ? "" : `tenants.${tenant}.`;
}

export function unknownTenant(name: string): PlauditError {
  return new PlauditError(
    "UNKNOWN_TENANT",
    `There is no tenant ${quoted(name)}. Check the name, or add it under the tenants setting.`,
  );
}

/** The named tenant's settings; the default tenant's without a name. */
export function tenantSettings(settings: Settings, name?: string | null): TenantSettings {
  const tenant = settings.tenants.find((candidate) => candidate.name === (name ?? null));
  if (!tenant) throw unknownTenant(name ?? "");
  return tenant;
}

function resolveTenants(config: CheckedConfig, dataDir: string): Settings["tenants"] {
  const basePrefix = config.tablePrefix ?? DEFAULT_TABLE_PREFIX;
  const baseDatabase = parseDatabaseUrl(
    config.database ?? `sqlite:${join(dataDir, "plaudit.sqlite")}`,
    "database",
  );
  const replicas = config.replicas.map((url) => parseDatabaseUrl(url, "replicas"));
  if (!replicas.every((replica) => canBeReplicaOf(replica, baseDatabase))) {
    throw new SetupError(
      "Bad setting replicas: each must be one host, and of the database's kind: PostgreSQL, or MySQL or MariaDB.",
    );
  }

  const resolveTenant = (name: string | null, own: TenantConfig): TenantSettings => {
    const scope = settingsScope(name);
    const database = own.database ? parseDatabaseUrl(own.database, `${scope}database`) : baseDatabase;
    const tablePrefix = own.tablePrefix ?? tenantPrefix(basePrefix, name);
    const { customize } = config;
    const auth = resolveAuth(config.auth ?? {}, own.auth ?? {}, scope);
    if (auth.guests && !["string", "uuid"].includes(keyOptions(customize.reacters).type)) {
      throw new SetupError(
        `Setting ${scope}auth.guests needs customize.reacters.keyType to be string or uuid.`,
      );
    }
    return {
      name,
      database,
      replicas: own.database ? [] : replicas,
      tablePrefix,
      tables: resolveTables(tablePrefix, own.tables ?? {}, database, scope),
      customize,
      timeZone: own.timeZone ?? config.timeZone ?? "UTC",
      influence: new Map(Object.entries({ ...config.influence, ...own.influence })),
      auth,
      webhooks: resolveWebhooks(own.webhooks ?? [], keyOptions(customize.reactants).type, scope),
    };
  };
  return [
    resolveTenant(null, {
      tablePrefix: basePrefix,
      tables: config.tables,
      auth: config.auth,
      webhooks: config.webhooks,
    }),
    ...Object.entries(config.tenants).map(([name, own]) => resolveTenant(name, own)),
  ];
}

/** Checks a configuration and resolves it. It touches neither the disk nor a database. */
export function resolveSettings(
  given: unknown,
  production = process.env.NODE_ENV === "production",
): Settings {
  const config = checkConfig(given);
  const dataDir = resolve(config.dataDir);
  const tenants = resolveTenants(config, dataDir);
  checkDistinctTables(tenants);
  checkTenantsApart(tenants);
  return { ...config, production, dataDir, tenants, migrationsDir: resolve(config.migrationsDir) };
}

/** For a process that takes users' reactions. Neither choice suits every site, so production has no default. */
export function checkAutoRegisterChosen({ production, autoRegister }: Settings): void {
  if (!production || autoRegister !== undefined) return;
  throw new SetupError(
    "In production, autoRegister (PLAUDIT_AUTO_REGISTER) must be set. With false, users can react only to what you " +
      "have registered with registerReactants. With true, or a list of reactant types, a first reaction registers " +
      "its reactant, so any user can put a key of their own into a ranking.",
  );
}
