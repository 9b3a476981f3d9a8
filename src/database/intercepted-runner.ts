import type { QueryRunner } from "typeorm";

/**
 * Is called in place of running a statement. It may pass that statement or another to `send`, which runs it. `send`
 * binds the original values unless it is given others.
 */
export type Interceptor = (
  text: string,
  values: unknown[] | undefined,
  send: (text: string, values?: unknown[]) => Promise<unknown>,
) => Promise<unknown>;

/**
 * A runner on the same connection whose every statement passes through `intercept`, those of TypeORM's
 * schema methods and of its entity manager too. A statement for which it gives nothing has no rows.
 */
export function interceptedRunner(runner: QueryRunner, intercept: Interceptor): QueryRunner {
  const intercepted = Object.create(runner) as QueryRunner;
  const query = async (text: string, values?: unknown[], structured?: true): Promise<unknown> => {
    const send = (sent: string, bound = values): Promise<unknown> =>
      structured ? runner.query(sent, bound, true) : runner.query(sent, bound);
    return (await intercept(text, values, send)) ?? (structured ? { raw: [], records: [], affected: 0 } : []);
  };
  // TypeORM remembers the tables that it has read, and a plain statement may have changed them since.
  Object.assign(intercepted, { query, loadedTables: [] });
  return Object.assign(intercepted, { manager: runner.dataSource.createEntityManager(intercepted) });
}

export const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`/g;
/** It leaves out `/*!` and `/*M!`, whose content MySQL and MariaDB execute. */
const BLOCK_COMMENT = /\/\*(?!!|M!)[^]*?\*\//;
const LEADING_COMMENTS = new RegExp(`^(\\s|--.*\\n|${BLOCK_COMMENT.source})+`);
const QUOTED_OR_COMMENT = new RegExp(`${QUOTED.source}|--(?=\\s).*|${BLOCK_COMMENT.source}`, "g");

/** The statement without the comments in front of it. */
export function withoutLeadingComments(text: string): string {
  return text.replace(LEADING_COMMENTS, "");
}

/** Whether a statement, with no comment in front, only reads. One that it does not know counts as a write. */
export function isRead(statement: string): boolean {
  const words = statement.replace(QUOTED, "''");
  if (/;\s*\S/.test(words)) return false;
  // SELECT … INTO makes a table or a file.
  if (/\bINTO\b/i.test(statement.replace(QUOTED_OR_COMMENT, " "))) return false;
  if (/^WITH\b/i.test(words)) return !/\b(INSERT|UPDATE|DELETE|REPLACE(?!\s*\())\b/i.test(words);
  // eslint-disable-next-line no-restricted-syntax -- an application writes these statements, for any database
  return /^((EXPLAIN\s+)?\(*\s*SELECT|SHOW|DESCRIBE|PRAGMA \w+_(x?info|list))\b/i.test(words);
}
