/** Speaks to PostgreSQL through pg. Nothing is prepared and no setting outlasts its transaction, so a pooler may stand between. */
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { DatabaseFailure, kindOf, type FailureKind } from "../../database.js";
import { assignmentsOf, quoteName } from "../../sql.js";
import type { Answer, Wire } from "../networked/borrowed.js";
import { pgLibrary } from "../networked/libraries.js";
import type { Client } from "./options.js";
import { PLAUDIT_TYPES, withDatesInUtc } from "./values.js";
import { operandLiteral, rewrite, storedLiteral } from "./statements.js";

export const DEADLOCK = "40P01";
const BROKEN_FOREIGN_KEY = "23503";
const CANCEL_REQUEST = 80_877_102;
const CANCEL_TIMEOUT_MS = 3000;
/** How long a statement that was asked to stop may take to do so. */
const STOP_WITHIN_MS = 1000;

const ERRORS = {
  disconnected: ["25P03", "53300", "57P01", "57P02", "57P03", "57P04", "57P05"],
  busy: ["40001", DEADLOCK, "55P03", "57014"],
  unwritable: ["53100"],
  demoted: ["25006"],
  constraint: ["23001", "23502", BROKEN_FOREIGN_KEY, "23505", "23514", "23P01"],
};

function kindOfError(error: Error, packet: readonly string[]): FailureKind | undefined {
  // Codes that start with 08 are connection errors. Poolers use them too.
  if (!(error instanceof pgLibrary().DatabaseError) || error.code?.startsWith("08")) return "disconnected";
  // These end the session, and in a COMMIT leave its outcome open.
  if (error.severity === "FATAL" || error.severity === "PANIC") return "disconnected";
  // An insert with no parent and a delete that leaves children have the same code, and both errors name the child
  // table. It was the insert if the packet writes to that table.
  const writesChild = (text: string): boolean =>
    /^(?:INSERT INTO|UPDATE) (?:"[^"]+"\.)?"([^"]+)"/.exec(text)?.[1] === error.table;
  if (error.code === BROKEN_FOREIGN_KEY && packet.some(writesChild)) return "missingParent";
  return kindOf(error.code, ERRORS);
}

type Result = { readonly rows: unknown[] };

/** Sends PostgreSQL's CancelRequest. It has a socket of its own, so it works when the pool is full, and through a pooler. */
async function cancel({ host, port, backendKey: { processID, secretKey } }: Client): Promise<void> {
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, at) =>
    request.writeInt32BE(word, 4 * at),
  );
  const socket = host.startsWith("/") ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.setTimeout(CANCEL_TIMEOUT_MS, () => socket.destroy());
  socket
    .on("error", () => undefined)
    .unref()
    .resume()
    .write(request);
  await sleep(STOP_WITHIN_MS, undefined, { ref: false });
}

export function postgresWire(client: Client): Wire {
  const run = (query: pg.QueryConfig, packet: readonly string[], answer: Answer): void =>
    client.query(query, (error: Error | null, results: Result | Result[]) => {
      if (!error)
        return answer(undefined, Array.isArray(results) ? results.map(({ rows }) => rows) : [results.rows]);
      const kind = kindOfError(error, packet);
      answer(kind ? new DatabaseFailure(kind, error) : error, []);
    });
  return {
    format: (text, values) =>
      rewrite(text, values, text.startsWith("UPDATE") ? storedLiteral : operandLiteral),
    formatRows: (rows) => rows.map((row) => `(${row.map(storedLiteral).join()})`).join(),
    aroundRows(insert) {
      const columns = insert.columns.map(quoteName);
      const assignments = assignmentsOf(
        insert,
        (column) => `excluded.${column}`,
        (column) => `stored.${column}`,
      );
      const head = `INSERT INTO ${insert.table.text} AS stored (${columns.join()}) VALUES `;
      const tail = ` ON CONFLICT (${columns.slice(0, insert.keyColumns).join()}) DO UPDATE SET ${assignments}`;
      return [rewrite(head, [], storedLiteral), insert.keyColumns ? rewrite(tail, [], storedLiteral) : ""];
    },
    send: (packet, answer) => run({ text: packet.join(";"), types: PLAUDIT_TYPES }, packet, answer),
    sendAlone: ({ text, values }, answer) =>
      run(
        {
          text,
          values: withDatesInUtc(values),
          types: PLAUDIT_TYPES,
          queryMode: "extended",
        } as pg.QueryConfig,
        [],
        answer,
      ),
    stopStatement: () => cancel(client),
    destroy() {
      // Ending it first tells the pool not to take it back. That alone would wait for a silent server.
      void client.end();
      client.connection.stream.destroy();
    },
    onClosed: (listener) => void client.once("end", listener),
  };
}
