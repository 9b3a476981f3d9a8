import type { Queryable } from "../../database/database.js";
import { sql, type Write } from "../../database/sql.js";
import { JOB, type JobRow } from "../../storage/entities/job.js";
import type { Store } from "../../storage/store.js";
import type { JobPart } from "./step.js";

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
export async function readParts(store: Store, from: Queryable, kind: JobPart["kind"]): Promise<JobPart[]> {
  return (await readJobs(store, from)).flatMap(({ parts }) => parts.filter((part) => part.kind === kind));
}

/** A job with no parts left is deleted. */
export function saveJob(store: Store, job: Job): Write {
  if (job.parts.length === 0) return sql`DELETE FROM ${store.layout.tables.jobs} WHERE id = ${job.id}`;
  return store.upsert(JOB, [{ ...job, parts: JSON.stringify(job.parts) }]);
}
