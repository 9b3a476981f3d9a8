/** A job is a long change that has been accepted and is not finished. Its row is deleted with its last step. */
import { defineEntity, type RowOf } from "./entity.js";

export const JOB = defineEntity({
  name: "Job",
  table: "jobs",
  columns: {
    /** The id of its entry in the moderation log, if it has one. */
    id: { type: "bigint", primary: true },
    /** The parts that are left, as a JSON list. They name reactants, reacters and types by id alone. */
    parts: { type: "longtext" },
    /** How many rows it has dealt with. */
    done: { type: "bigint" },
    /** About how many there are in all. Null until they have been counted. */
    total: { type: "bigint", nullable: true },
  },
});

export type JobRow = RowOf<typeof JOB>;

/** From 0 to just below 1, as the total is an estimate. */
export function progressOf({ done, total }: Pick<JobRow, "done" | "total">): number {
  return total ? Math.min(Math.floor((100 * done) / total), 99) / 100 : 0;
}
