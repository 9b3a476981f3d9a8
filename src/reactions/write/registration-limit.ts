/**
 * `limits.registrationsPerHour`. Only the holder of the write lock knows whether a reaction registers its reactant,
 * so this limit is counted in the database, and not with the other rate limits.
 */
import type { Queryable } from "../../database/database.js";
import { isIn, sql, type Write } from "../../database/sql.js";
import { rateLimited } from "../../domain/errors.js";
import { HOUR_MS } from "../../domain/time.js";
import { REGISTRATION_COUNT, type RegistrationCountRow } from "../../storage/entities/registration-count.js";
import type { Store } from "../../storage/store.js";
import type { Ledger } from "./ledger.js";

export async function loadRegistrationCounts(
  { layout, cipher }: Store,
  from: Queryable,
  ledger: Ledger,
  registrants: readonly string[],
): Promise<void> {
  if (registrants.length === 0) return;
  const byHash = new Map(
    Array.from(new Set(registrants), (registrant) => [cipher.hash(registrant), registrant]),
  );
  const rows = await from.query<RegistrationCountRow>(
    sql`SELECT * FROM ${layout.tables.registration_counts} WHERE ${isIn(sql`registrant`, [...byHash.keys()])}`,
  );
  for (const row of rows) ledger.registrationCounts.stored.set(byHash.get(row.registrant)!, row);
}

export function countRegistration(
  { registrationCounts, now }: Ledger,
  registrant: string,
  limit: number,
): void {
  const stored = registrationCounts.get(registrant);
  // An hour that starts far in the future is left over from a clock that was wrong.
  const { started_at, count } =
    stored && Math.abs(now - stored.started_at) < HOUR_MS ? stored : { started_at: now, count: 0 };
  if (count < limit) return registrationCounts.set(registrant, { started_at, count: count + 1 });
  throw rateLimited(
    `This would pass limits.registrationsPerHour, which is ${limit}.`,
    started_at + HOUR_MS - now,
  );
}

export function registrationWrites(store: Store, { registrationCounts, now }: Ledger): Write[] {
  const rows = [...registrationCounts.changed].flatMap(([registrant, counted]) =>
    counted ? { ...counted, registrant: store.cipher.hash(registrant) } : [],
  );
  if (rows.length === 0) return [];
  return [
    sql`DELETE FROM ${store.layout.tables.registration_counts} WHERE started_at <= ${now - HOUR_MS}`,
    store.upsert(REGISTRATION_COUNT, rows),
  ];
}
