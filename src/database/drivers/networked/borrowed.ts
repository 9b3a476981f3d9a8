/**
 * One connection to a database server, for as long as it is borrowed. Statements that belong together travel in one
 * packet, with their values written in, because under load a round trip waits for the whole event loop.
 */
import { chunksOf } from "../../../domain/chunks.js";
import { DatabaseFailure, isFailure, type Snapshot, type Transaction } from "../../database.js";
import { Sql, type RowWrite, type SqlValue, type Write } from "../../sql.js";
import { stoppable } from "../../stopping.js";

const ROWS_PER_INSERT = 1000;
/** Even at four bytes a character, this is below MySQL's smallest default max_allowed_packet. */
const PACKET_CHARACTERS = 1_000_000;

export type Insert = Extract<RowWrite, { kind: "insert" }>;

/** What begins and ends a transaction. The opening goes out in front of its first statement. */
export interface Frame {
  readonly opening?: readonly string[];
  readonly ending?: readonly string[];
}

export interface BorrowOptions extends Frame {
  /** How long to wait for an answer before the connection counts as lost. Default: a minute. */
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal | undefined;
  readonly onRoundTrip?: () => void;
}

/**
 * Receives the server's answer: an error, or one list of rows for each statement. An error with a known meaning is a
 * DatabaseFailure.
 */
export type Answer = (error: Error | undefined, results: unknown[]) => void;

/** One connection, in the terms of its client library: how statements are written, sent and stopped. */
export interface Wire {
  /** The statement with its values escaped and written in. */
  format(text: string, values: readonly SqlValue[]): string;
  /** The text before and after the rows of an INSERT. */
  aroundRows(insert: Insert): [head: string, tail: string];
  formatRows(rows: Insert["rows"]): string;
  /** Rewrites the packet that holds the COMMIT, for a server that runs it faster in another form. */
  wrapCommit?(packet: readonly string[]): string[];
  /** The server stops at the first statement that fails. */
  send(packet: readonly string[], answer: Answer): void;
  /** Runs the statement in a way in which the server itself refuses it if it is more than one. */
  sendAlone(statement: Sql, answer: Answer): void;
  /** Stops the statement that is under way. It never rejects. */
  stopStatement(): Promise<void>;
  /** Hangs up at once, without waiting for the server. */
  destroy(): void;
  onClosed(listener: () => void): void;
}

/** Text that an application wrote, in its database's own SQL. */
export class ApplicationSql extends Sql {}

export class BorrowedConnection implements Transaction, Snapshot {
  private broken = false;
  private inTransaction = false;
  private isLastRead = false;
  private hasEnded = false;
  private pending: readonly string[];
  private timer: NodeJS.Timeout | undefined;
  /** Fails the statement that is under way, without waiting for its answer. */
  private giveUp = (): void => undefined;
  private readonly ending: readonly string[];

  constructor(
    private readonly wire: Wire,
    private readonly options: BorrowOptions = {},
  ) {
    this.pending = options.opening ?? [];
    this.ending = options.ending ?? [];
  }

  async query<Row>(statement: Sql): Promise<Row[]> {
    const results =
      statement instanceof ApplicationSql
        ? await this.queryAlone(statement)
        : await this.queryAll([statement]);
    return (results[0] ?? []) as Row[];
  }

  async queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]> {
    if (statements.length === 0) return [];
    if (this.hasEnded) throw new Error("The snapshot has ended with its last read.");
    this.hasEnded = this.isLastRead;
    const texts = statements.map(({ text, values }) => this.wire.format(text, values));
    const packet = this.isLastRead ? [...texts, "ROLLBACK", ...this.ending] : texts;
    const results = await stoppable(() => this.send(packet), this.options.signal, this.interrupt);
    if (packet !== texts) this.inTransaction = false;
    return results.slice(0, texts.length) as Row[][];
  }

  noteLastRead(): void {
    this.isLastRead = true;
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
    const last = [...packet, "COMMIT", ...this.ending];
    await this.send(this.wire.wrapCommit?.(last) ?? last);
    this.inTransaction = false;
  }

  /** Leaves the connection clean for its next borrower, or destroys it. */
  async end(): Promise<void> {
    if (this.inTransaction && !this.broken) {
      await this.send(["ROLLBACK", ...this.ending]).catch(() => (this.broken = true));
    }
    clearTimeout(this.timer);
    if (this.broken) this.wire.destroy();
  }

  /** Makes the statement that is under way fail as if the connection were lost, and every later one. */
  readonly abandon = (): void => {
    this.broken = true;
    this.giveUp();
  };

  /** Cancels the statement. The connection is then discarded, so that a late cancellation cannot hit its next borrower. */
  private readonly interrupt = (): void => {
    this.broken = true;
    void this.wire.stopStatement().then(() => this.giveUp());
  };

  private queryAlone(statement: Sql): Promise<unknown[]> {
    const run = async (): Promise<unknown[]> => {
      if (this.pending.length > 0) await this.send([]);
      return this.roundTrip((answer) => this.wire.sendAlone(statement, answer));
    };
    return stoppable(run, this.options.signal, this.interrupt);
  }

  private async send(statements: readonly string[]): Promise<unknown[]> {
    const packet = [...this.pending, ...statements];
    this.inTransaction ||= this.pending.length > 0;
    this.pending = [];
    return (await this.roundTrip((answer) => this.wire.send(packet, answer))).slice(-statements.length);
  }

  private roundTrip(start: (answer: Answer) => void): Promise<unknown[]> {
    this.options.onRoundTrip?.();
    return new Promise((resolve, reject) => {
      if (this.broken) return reject(new DatabaseFailure("disconnected"));
      const answer: Answer = (error, results) => {
        clearTimeout(this.timer);
        this.broken ||= isFailure(error, "disconnected");
        if (error) reject(error);
        else resolve(results);
      };
      this.giveUp = () =>
        answer(new DatabaseFailure("disconnected", new Error("The statement timed out.")), []);
      // mysql2's own timer outlives a lost connection, and keeps the process from exiting.
      this.timer = setTimeout(this.giveUp, this.options.timeoutMs ?? 60_000);
      start(answer);
    });
  }

  private texts(write: Write): string[] {
    const { wire } = this;
    if (write instanceof Sql) return [wire.format(write.text, write.values)];
    if (write.kind === "each") return write.rows.map((row) => wire.format(write.text, row));
    if (write.rows.length === 0) return [];
    const [head, tail] = wire.aroundRows(write);
    const insert = (rows: Insert["rows"]): string[] => {
      const values = wire.formatRows(rows);
      if (values.length <= PACKET_CHARACTERS || rows.length === 1) return [head + values + tail];
      return [...chunksOf(rows, Math.ceil(rows.length / 4))].flatMap(insert);
    };
    return [...chunksOf(write.rows, ROWS_PER_INSERT)].flatMap(insert);
  }
}
