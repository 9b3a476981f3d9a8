import type { Queryable } from "../../database/database.js";
import { sql, type Write } from "../../database/sql.js";
import { JOB, type JobRow } from "../../storage/entities/job.js";
import type { Store } from "../../storage/store.js";
import type { Position } from "./walk.js";

/** These names are stored, so they cannot change. */
export type KindName =
  | "discount"
  | "discountReactant"
  | "influence"
  | "mergeReactants"
  | "mergeReacters"
  | "deleteReactant"
  | "deleteReacter"
  | "anonymizeReacter"
  | "deleteType"
  | "reweigh";

/** A piece of a job, as it is stored. */
export interface JobPart {
  readonly kind: KindName;
  /** The id of its holder: the reactant, reacter or type whose reactions it goes through. `reweigh` has none. */
  readonly id?: number;
  /** For a merge: the id of the holder that gets the reactions. */
  readonly targetId?: number;
  /** Whether every reaction that it moves is held to the rules. */
  readonly ruled?: boolean;
  /** For an import, which sends no events. */
  readonly silent?: true;
  /** For a discount that a merge of reacters passes on, which must change no closed result. */
  readonly sparesFinal?: true;
  position?: Position;
  /** Whether outsiders get none of its private events. */
  withholds?: boolean;
}

export interface Job extends Omit<JobRow, "parts"> {
  readonly parts: readonly JobPart[];
}

/** The unfinished jobs, oldest first, or only the one with that id. */
export async function readJobs({ layout }: Store, from: Queryable, id?: number): Promise<Job[]> {
  const where = id === undefined ? sql`` : sql`WHERE id = ${id}`;
  const rows = await from.query<JobRow>(sql`SELECT * FROM ${layout.tables.jobs} ${where} ORDER BY id`);
  return rows.map((row) => ({ ...row, parts: JSON.parse(row.parts) as JobPart[] }));
}

/** The unfinished parts of one kind, in all the jobs. */
export async function readParts(store: Store, from: Queryable, kind: KindName): Promise<JobPart[]> {
  return (await readJobs(store, from)).flatMap(({ parts }) => parts.filter((part) => part.kind === kind));
}

/** A job with no parts left is deleted. */
export function saveJob(store: Store, job: Job): Write {
  if (job.parts.length === 0) return sql`DELETE FROM ${store.layout.tables.jobs} WHERE id = ${job.id}`;
  return store.upsert(JOB, [{ ...job, parts: JSON.stringify(job.parts) }]);
}
