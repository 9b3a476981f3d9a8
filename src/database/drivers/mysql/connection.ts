/**
 * Statements that belong together travel in one packet, because under load a round trip
 * waits for the whole event loop. Every value in a packet is escaped by the driver.
 */
import type { PoolConnection } from "mysql2";
import { chunksOf } from "../../../domain/chunks.js";
import { DatabaseFailure, isFailure, type FailureKind, type Transaction } from "../../database.js";
import { assignmentsOf, quoteName, Sql, type Write } from "../../sql.js";
import { stoppable } from "../../stopping.js";

const ROWS_PER_INSERT = 1000;
/** Even at four bytes a character, this is below the smallest default max_allowed_packet. */
const PACKET_CHARACTERS = 1_000_000;

const KINDS: Record<FailureKind, readonly number[]> = {
  disconnected: [1040, 1053, 1152, 1158, 1159, 1160, 1161, 1184, 1317, 1927, 4031],
  busy: [1020, 1205, 1213],
  unwritable: [1021, 1114],
  demoted: [1290, 1792, 1836],
  fileGone: [],
  missingParent: [1452],
  constraint: [1062, 1451, 3819, 4025],
};

function explain(error: Error & { errno?: number; fatal?: boolean; sqlState?: string }): Error {
  const known = (Object.keys(KINDS) as FailureKind[]).find((kind) => KINDS[kind].includes(error.errno ?? 0));
  // An error with no SQL state did not come from the server.
  const kind = known ?? (error.fatal || !error.sqlState ? "disconnected" : undefined);
  return kind ? new DatabaseFailure(kind, error) : error;
}

export interface BorrowOptions {
  /** What begins and ends its transaction. The opening goes out in front of the first statement. */
  readonly opening?: readonly string[];
  readonly ending?: readonly string[];
  /** How long to wait for an answer before the connection counts as lost. Default: a minute. */
  readonly patienceMs?: number;
  readonly signal?: AbortSignal | undefined;
}

/** What a borrowed connection needs to know of its server. */
export interface ServerLink {
  readonly isMariaDb: boolean;
  onRoundTrip(): void;
  /** Stops the connection's statement in the database. It never rejects. */
  killStatement(): Promise<void>;
}

/** One borrowed connection. */
export class BorrowedConnection implements Transaction {
  private broken = false;
  private inTransaction = false;
  private pending: readonly string[];
  private timer: NodeJS.Timeout | undefined;
  /** Fails the statement that is under way, without waiting for its answer. */
  private giveUp = (): void => undefined;
  private readonly ending: readonly string[];

  constructor(
    private readonly connection: PoolConnection,
    readonly server: ServerLink,
    private readonly options: BorrowOptions = {},
  ) {
    this.pending = options.opening ?? [];
    this.ending = options.ending ?? [];
  }

  async query<Row>(statement: Sql): Promise<Row[]> {
    return (await this.queryAll<Row>([statement]))[0] ?? [];
  }

  async queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]> {
    if (statements.length === 0) return [];
    const texts = statements.map(({ text, values }) => this.format(text, values));
    return (await stoppable(() => this.send(texts), this.options.signal, this.interrupt)) as Row[][];
  }

  async commit(writes: readonly Write[]): Promise<void> {
    let packet: string[] = [];
    let size = 0;
    for (const text of writes.flatMap((write) => this.texts(write))) {
      if (size > 0 && size + text.length > PACKET_CHARACTERS) {
        await this.send(packet);
        [packet, size] = [[], 0];
      }
      packet.push(text);
      size += text.length;
    }
    // The server stops at the first statement that fails, so COMMIT runs only after all the others.
    const last = [...packet, "COMMIT", ...this.ending];
    // MariaDB answers a block once. Each answer wakes this process, which costs about as much as a small insert.
    await this.send(this.server.isMariaDb ? [`BEGIN NOT ATOMIC ${last.join(";")}; END`] : last);
    this.inTransaction = false;
  }

  /** Leaves the connection clean for its next borrower, or destroys it. */
  async end(): Promise<void> {
    if (this.inTransaction && !this.broken) {
      await this.send(["ROLLBACK", ...this.ending]).catch(() => (this.broken = true));
    }
    clearTimeout(this.timer);
    if (this.broken) this.connection.destroy();
  }

  /** The connection is never used again, so a KILL that arrives late can hit nobody else's statement. */
  private readonly interrupt = (): void => {
    this.broken = true;
    void this.server.killStatement().then(() => this.giveUp());
  };

  send(statements: readonly string[]): Promise<unknown[]> {
    const packet = [...this.pending, ...statements];
    this.inTransaction ||= this.pending.length > 0;
    this.pending = [];
    this.server.onRoundTrip();
    return new Promise((resolve, reject) => {
      if (this.broken) return reject(new DatabaseFailure("disconnected"));
      const fail = (error: Error): void => {
        const failure = explain(error);
        this.broken ||= isFailure(failure, "disconnected");
        reject(failure);
      };
      this.giveUp = () => fail(new Error("The statement timed out."));
      // The driver's own timer outlives a lost connection, and keeps the process from exiting.
      this.timer = setTimeout(this.giveUp, this.options.patienceMs ?? 60_000);
      this.connection.query(packet.join(";"), (error, results) => {
        clearTimeout(this.timer);
        if (error) fail(error);
        else resolve(packet.length > 1 ? (results as unknown[]).slice(-statements.length) : [results]);
      });
    });
  }

  private format(text: string, values: readonly unknown[]): string {
    return values.length === 0 ? text : this.connection.format(text, values);
  }

  private texts(write: Write): string[] {
    if (write instanceof Sql) return [this.format(write.text, write.values)];
    if (write.kind === "each") return write.rows.map((row) => this.format(write.text, row));
    if (write.rows.length === 0) return [];
    const columns = write.columns.map(quoteName);
    const updates = assignmentsOf(write, (column) => `VALUES(${column})`);
    const head = `INSERT INTO ${write.table.text} (${columns.join()}) VALUES `;
    const tail = write.keyColumns ? ` ON DUPLICATE KEY UPDATE ${updates}` : "";
    const insert = (rows: readonly (readonly unknown[])[]): string[] => {
      const values = this.connection.escape(rows);
      if (values.length <= PACKET_CHARACTERS || rows.length === 1) return [head + values + tail];
      return [...chunksOf(rows, Math.ceil(rows.length / 4))].flatMap(insert);
    };
    return [...chunksOf(write.rows, ROWS_PER_INSERT)].flatMap(insert);
  }
}
