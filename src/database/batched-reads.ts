/** Lets many like pieces of work, each written as if it ran alone, share their round trips. */
import DataLoader from "dataloader";
import { isRefusal } from "../domain/errors.js";
import type { Queryable, Source } from "./database.js";
import type { Sql } from "./sql.js";

export type Scanner = Pick<Source, "scan">;

/** The statements that are asked for in one tick go in one round trip. Equal ones run once, and share their rows. */
export function batchedReads(snapshot: Queryable): Queryable {
  const loader: DataLoader<Sql, unknown[], string> = new DataLoader(
    (statements) => {
      loader.clearAll();
      return snapshot.queryAll(statements);
    },
    { cacheKeyFn: ({ text, values }) => text + JSON.stringify(values) },
  );
  const query = <Row>(statement: Sql): Promise<Row[]> => loader.load(statement) as Promise<Row[]>;
  return { query, queryAll: <Row>(statements: readonly Sql[]) => Promise.all(statements.map(query<Row>)) };
}

/** The scans that begin in one tick share a snapshot and its round trips. */
export function batchedScans(source: Source): Scanner {
  const loader = new DataLoader(
    (scans: readonly ((snapshot: Queryable) => Promise<unknown>)[]) =>
      source.scan(async (snapshot) => {
        const shared = batchedReads(snapshot);
        const outcomes = await Promise.allSettled(scans.map((scan) => scan(shared)));
        return outcomes.map((outcome) => {
          if (outcome.status === "fulfilled") return outcome.value;
          // A refusal is that scan's alone. A failure of the database ends them all.
          if (isRefusal(outcome.reason)) return outcome.reason;
          throw outcome.reason;
        });
      }),
    { cache: false },
  );
  return {
    scan: <Result>(work: (snapshot: Queryable) => Promise<Result>) => loader.load(work) as Promise<Result>,
  };
}
