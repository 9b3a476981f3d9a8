/** Speaks to MySQL through mysql2, which escapes every value. */
import type { PoolConnection } from "mysql2";
import { DatabaseFailure, kindOf } from "../../database.js";
import { assignmentsOf, quoteName } from "../../sql.js";
import type { Wire } from "../networked/borrowed.js";
import { mysqlLibrary } from "../networked/libraries.js";
import { sockets } from "./options.js";

/** Galera answers so when the node has no quorum, or lost it during a commit whose fate it does not know. */
const NO_QUORUM = [1047, 1180];
/** Also what Galera answers when another node's transaction has won. */
export const DEADLOCK = 1213;
export const NO_SUCH_TABLE = 1146;

const ERRORS = {
  disconnected: [1040, 1053, 1152, 1158, 1159, 1160, 1161, 1184, 1317, 1927, 4031, ...NO_QUORUM],
  busy: [1020, 1205, DEADLOCK],
  unwritable: [1021, 1114],
  demoted: [1290, 1792, 1836],
  missingParent: [1452],
  constraint: [1062, 1451, 3819, 4025],
};

function explain(error: Error & { errno?: number; fatal?: boolean; sqlState?: string }): Error {
  // An error with no SQL state did not come from the server.
  const kind = kindOf(error.errno, ERRORS) ?? (error.fatal || !error.sqlState ? "disconnected" : undefined);
  return kind ? new DatabaseFailure(kind, error) : error;
}

export function mysqlWire(connection: PoolConnection, stopStatement: Wire["stopStatement"]): Wire {
  const socket = sockets.get(connection.config)!;
  const send: Wire["send"] = (packet, answer) =>
    connection.query(packet.join(";"), (error, results) => {
      if (error) answer(explain(error), []);
      else answer(undefined, packet.length > 1 ? (results as unknown[]) : [results]);
    });
  return {
    send,
    stopStatement,
    format: (text, values) => (values.length === 0 ? text : connection.format(text, values)),
    formatRows: (rows) => connection.escape(rows),
    aroundRows: (insert) => [
      `INSERT INTO ${insert.table.text} (${insert.columns.map(quoteName).join()}) VALUES `,
      insert.keyColumns
        ? ` ON DUPLICATE KEY UPDATE ${assignmentsOf(insert, (column) => `VALUES(${column})`)}`
        : "",
    ],
    sendAlone({ text, values }, answer) {
      const prepare = `PREPARE one FROM ${connection.escape(mysqlLibrary().format(text, [...values], false, "Z"))}`;
      send([prepare, "EXECUTE one", "DEALLOCATE PREPARE one"], (error, results) =>
        answer(error, results.slice(1, 2)),
      );
    },
    destroy() {
      connection.destroy();
      socket.destroy();
    },
    onClosed: (listener) => void socket.once("close", listener),
  };
}

/**
 * Sends the statements of a commit as one compound statement, which MariaDB answers once instead of once for each.
 * Every answer wakes this process, which costs about as much as a small insert.
 */
export function committingInOneBlock(wire: Wire): Wire {
  return { ...wire, wrapCommit: (packet) => [`BEGIN NOT ATOMIC ${packet.join(";")}; END`] };
}

/**
 * Galera may roll a transaction back at any moment, for another node's. Between two statements of one packet it
 * says nothing of that, and runs the rest outside any transaction. So there each statement is sent by itself.
 */
export function oneAtATime(wire: Wire): Wire {
  return {
    ...wire,
    send(packet, answer) {
      const results: unknown[] = [];
      const sendNext = (): void =>
        wire.send([packet[results.length]!], (error, [rows]) => {
          if (error || results.push(rows) === packet.length) answer(error, results);
          else sendNext();
        });
      sendNext();
    },
  };
}
