import pLimit from "p-limit";
import pg from "pg";

const NUMBERS = [pg.types.builtins.INT8, pg.types.builtins.NUMERIC];
const types = {
  getTypeParser: (id) => (NUMBERS.includes(id) ? Number : pg.types.getTypeParser(id)),
};

/** A plain connection whose `query` takes `?` for a value, and gives the rows of its last statement. */
export async function connectToPostgres(address) {
  const url = new URL(address);
  const schema = url.searchParams.get("schema");
  url.search = "";
  const client = new pg.Client({ connectionString: url.href, types });
  client.on("error", () => undefined);
  await client.connect();
  if (schema) await client.query(`SET search_path = ${schema}`);
  // pg takes one statement at a time.
  const inTurn = pLimit(1);
  async function query(text, values = []) {
    let count = 0;
    const numbered = values.length > 0 ? text.replaceAll("?", () => `$${++count}`) : text;
    return [await inTurn(() => client.query(numbered, values))].flat().at(-1).rows;
  }
  return { query, end: () => client.end() };
}

/**
 * Drops a database, and ends the user's own sessions in it first. `WITH (FORCE)` would fail whenever autovacuum is at
 * work there, as only a superuser may end its worker that way. A plain drop stops the worker by itself.
 */
export async function dropPostgresDatabase(server, name) {
  await server.query(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = '${name}' AND usename = current_user`);
  await server.query(`DROP DATABASE ${name}`);
}
