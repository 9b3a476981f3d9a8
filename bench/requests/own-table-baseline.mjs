/**
 * What a team would write instead of Plaudit: stock Apollo, a checked JWT, and for each vote one transaction that
 * inserts a like and raises an indexed counter. Its statements are prepared. Its argument is the database's URL.
 */
import { createHmac, timingSafeEqual } from "node:crypto";
import mysql from "mysql2/promise";
import pg from "pg";
import { JWT_SECRET } from "../rig/tokens.mjs";
import { serveStockApollo } from "./stock-apollo.mjs";

const POOL_SIZE = 32;
const url = process.argv[2];

function userOf({ headers }) {
  const [header, claims, signature] = headers.authorization.slice("Bearer ".length).split(".");
  const expected = createHmac("sha256", JWT_SECRET).update(`${header}.${claims}`).digest();
  const { sub, exp } = JSON.parse(Buffer.from(claims, "base64url"));
  if (!timingSafeEqual(expected, Buffer.from(signature, "base64url")) || exp * 1000 < Date.now())
    throw new Error("The token is not valid.");
  return { user: sub };
}

/** Each gives `connect`, and `like`, which answers with the post's new count, or undefined if it was liked already. */
function onMariadb() {
  const pool = mysql.createPool({ uri: url, connectionLimit: POOL_SIZE });
  async function like(connection, post, user) {
    const [added] = await connection.execute("INSERT IGNORE INTO likes VALUES (?, ?)", [post, user]);
    if (added.affectedRows === 0) return undefined;
    const raise = "UPDATE posts SET likes = LAST_INSERT_ID(likes + 1) WHERE id = ?";
    return (await connection.execute(raise, [post]))[0].insertId;
  }
  return { connect: () => pool.getConnection(), like };
}

function onPostgres() {
  const pool = new pg.Pool({ connectionString: url, max: POOL_SIZE });
  async function like(client, post, user) {
    const run = (name, text, ...values) => client.query({ name, text, values });
    const added = await run("add", "INSERT INTO likes VALUES ($1, $2) ON CONFLICT DO NOTHING", post, user);
    if (added.rowCount === 0) return undefined;
    const raise = "UPDATE posts SET likes = likes + 1 WHERE id = $1 RETURNING likes";
    return (await run("raise", raise, post)).rows[0].likes;
  }
  return { connect: () => pool.connect(), like };
}

const { connect, like } = url.startsWith("postgres") ? onPostgres() : onMariadb();

async function react(_root, { input }, { user }) {
  const connection = await connect();
  try {
    await connection.query("BEGIN");
    const count = await like(connection, Number(input.reactant.key), user);
    await connection.query("COMMIT");
    return { changed: count !== undefined, reactant: { total: { count, weight: count } } };
  } finally {
    connection.release();
  }
}

await serveStockApollo({ Mutation: { react } }, userOf);
