/** What the rest of Plaudit needs from a database. TypeORM owns the connections; rows come back plain. */
import type { DataSource } from "typeorm";
import { chunksOf } from "../domain/chunks.js";
import { PlauditError } from "../domain/errors.js";
import type { DatabaseAddress } from "./drivers/address.js";
import type { SchemaAccess } from "./schema-access.js";
import { join, type Sql, type SqlValue, type Write } from "./sql.js";

export interface Queryable {
  query<Row>(statement: Sql): Promise<Row[]>;
  /** Several statements in one round trip: one list of rows for each. */
  queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]>;
}

/**
 * Wraps `from`, so that every read goes through `around`. That decides when the read starts, and when its result is
 * handed on.
 */
export function interposed(
  from: Queryable,
  around: <Result>(read: () => Promise<Result>) => Promise<Result>,
): Queryable {
  return {
    query: (statement) => around(() => from.query(statement)),
    queryAll: (statements) => around(() => from.queryAll(statements)),
  };
}

/** SQLite allows 500 terms in a compound SELECT. */
export const SELECTS_PER_UNION = 200;

/** The rows of any number of SELECTs with the same columns, in no promised order, in one round trip. */
export async function queryUnion<Row>(from: Queryable, selects: readonly Sql[]): Promise<Row[]> {
  const statements = Array.from(chunksOf(selects, SELECTS_PER_UNION), (chunk) => join(chunk, " UNION ALL "));
  return (await from.queryAll<Row>(statements)).flat();
}

export interface Snapshot extends Queryable {
  /** Says that the next read is the last, so that the end of the snapshot can travel with it. A further read fails. */
  noteLastRead?(): void;
}

/** Somewhere to read committed rows from: the primary or a replica. */
export interface Source extends Queryable {
  /**
   * Only for statements whose cost is bounded, because on SQLite they block the event loop. The signal stops a
   * statement that hangs.
   */
  query<Row>(statement: Sql, signal?: AbortSignal): Promise<Row[]>;
  queryAll<Row>(statements: readonly Sql[], signal?: AbortSignal): Promise<Row[][]>;
  /**
   * A snapshot for statements whose cost grows with the data. They never hold the event loop, and when the signal
   * aborts they are stopped in the database, and reject with its reason.
   */
  scan<Result>(work: (snapshot: Queryable) => Promise<Result>, signal?: AbortSignal): Promise<Result>;
  /**
   * Every read in `work` sees the database as it was at the first read. `work` must not open another snapshot.
   * With `brief`, the caller promises that `work` waits for nothing but its own reads. The driver may then use the
   * connection that writes, and this process's writes wait meanwhile. The signal is as in `query`.
   */
  snapshot<Result>(
    work: (snapshot: Snapshot) => Promise<Result>,
    options?: { brief?: boolean; signal?: AbortSignal },
  ): Promise<Result>;
}

export interface Transaction extends Queryable {
  /** Runs the writes and commits durably. A transaction that ends without this is rolled back. */
  commit(writes: readonly Write[]): Promise<void>;
}

/** The SQL that differs between databases. */
export interface Dialect {
  /** The most characters in the name of a table, a column or a key. */
  readonly maxNameLength: number;
  /** Whether a text may hold the character U+0000. */
  readonly storesNul: boolean;
  /** A name as an application must quote it in SQL of its own. `a.b` is table b of schema a. */
  quote(name: string): string;
  /** Ends a SELECT that locks its rows. */
  readonly forUpdate: Sql;
  /** Follows a table's alias, to make the database use that index. */
  useIndex(name: string): Sql;
  /** Follows a table's alias, to keep the database off its other indexes. */
  readonly usePrimaryKey: Sql;
  /** Joins tables in the order they are written. */
  readonly orderedJoin: Sql;
  /** A value in a form that compares byte for byte with another such, whatever their collations. */
  asBytes(value: Sql): Sql;
  asText(value: Sql): Sql;
  /** A number to calculate with in floating point. A server would otherwise use decimals, slowly or to few places. */
  double(value: number): Sql;
  /** An aggregate: the texts with commas between, in any order. */
  commaList(text: Sql): Sql;
  /** Runs text that an application wrote. The database itself refuses it if it is more than one statement. */
  queryOne<Row>(from: Queryable, statement: Sql): Promise<Row[]>;
  /** A whole number below 2^52 that, without the key, tells nothing of the integer it was made from. */
  keyedHash(key: string, integer: Sql): Sql;
  /** The condition that `(first, second)` is one of the pairs, written so that an index on the two can serve it. */
  pairIn(first: Sql, second: Sql, pairs: readonly (readonly [SqlValue, SqlValue])[]): Sql;
  /** The condition `(first, second) operator pair`, written so that an index on the two columns can serve it. */
  pairIs(first: Sql, second: Sql, operator: "<" | ">" | ">=", pair: readonly [SqlValue, SqlValue]): Sql;
}

/** Tells other processes of commits through the database itself. A notification may be lost. */
export interface CommitNotifier {
  notify(storeId: string): void;
  /** `onCommit` gets the id of the store that another process committed to. Undefined stops the listening. */
  listen(onCommit: ((storeId: string) => void) | undefined): void;
}

export interface Database extends Source {
  readonly address: DatabaseAddress;
  readonly dialect: Dialect;
  readonly notifier?: CommitNotifier | undefined;
  /**
   * Whether the database runs on this thread, as SQLite does. Its write lock then has no queue, so another process
   * gets the lock only by trying at a moment when it is free.
   */
  readonly embedded: boolean;
  /** Round trips made so far. */
  readonly roundTrips: number;
  /** Connects if need be. Throws the driver's own error, which is for the operator. */
  connect(): Promise<DataSource>;
  /** After a failover `work` may run again, even if it is unknown whether its first commit took effect. */
  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result>;
  /** Throws if a write would be refused or lost, or would hang. It changes no row of `table`, and waits for no lock. */
  checkWritable(table: Sql): Promise<void>;
  /** The size of the cache beyond which scattered writes get slow. Infinity if there is no such size. */
  bufferBytes(): Promise<number>;
  /** Wipes deleted rows from the database's files, as far as it can at once. Only an embedded database has it. */
  purgeDeleted?(): Promise<void>;
  /** Whether the table exists. It is false too if the database is too damaged to tell. */
  hasTable(name: string): Promise<boolean>;
  /** Lends a connection that nothing else uses meanwhile, for schema changes. */
  withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

const FAILURES = {
  /** The connection was lost. It is unknown whether the statement that was under way took effect. */
  disconnected: ["UNAVAILABLE", "The database cannot be reached. Try again shortly."],
  /** The transaction lost a lock and took no effect. */
  busy: ["UNAVAILABLE", "The database is busy. Try again shortly."],
  unwritable: ["UNAVAILABLE", "The database is full or read-only. Try again later."],
  stalled: ["UNAVAILABLE", "The database does not finish its commits. Try again shortly."],
  /** The server is not the primary, or no longer. The transaction took no effect. */
  demoted: ["UNAVAILABLE", "The database is read-only. Try again shortly."],
  fileGone: [
    "UNAVAILABLE",
    "The database's file was deleted or replaced. An operator must restart the server.",
  ],
  missingParent: [
    "NOT_REGISTERED",
    "The application has no row with this key, which a foreign key requires. Check the key.",
  ],
  constraint: [
    "CONFLICT",
    "A constraint that the application added to the database refuses this change. Change its rows first.",
  ],
} as const;

export type FailureKind = keyof typeof FAILURES;

/** A database error with a known meaning. The driver's own error is its `cause`. */
export class DatabaseFailure extends PlauditError {
  constructor(
    readonly kind: FailureKind,
    cause?: unknown,
  ) {
    super(FAILURES[kind][0], FAILURES[kind][1], { cause });
  }
}

/** Looks up a database's error code in `codes`, which lists the codes of each kind of failure. */
export function kindOf<Code>(
  code: Code,
  codes: Readonly<Partial<Record<FailureKind, readonly Code[]>>>,
): FailureKind | undefined {
  return (Object.keys(codes) as FailureKind[]).find((kind) => codes[kind]?.includes(code));
}

export function isFailure(error: unknown, kind: FailureKind): boolean {
  return error instanceof DatabaseFailure && error.kind === kind;
}
