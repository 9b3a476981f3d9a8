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

/** Each gives a function that answers with the post's new count, or undefined if it was liked already. */
function onMariadb() {
  const pool = mysql.createPool({ uri: url, connectionLimit: POOL_SIZE });
  const raise = "UPDATE posts SET likes = LAST_INSERT_ID(likes + 1) WHERE id = ?";
  return async (post, user) => {
    const connection = await pool.getConnection();
    try {
      await connection.query("BEGIN");
      const [added] = await connection.execute("INSERT IGNORE INTO likes VALUES (?, ?)", [post, user]);
      const [raised] = added.affectedRows > 0 ? await connection.execute(raise, [post]) : [];
      await connection.query("COMMIT");
      return raised?.insertId;
    } finally {
      connection.release();
    }
  };
}

/** PostgreSQL can do the whole transaction in one statement. */
function onPostgres() {
  const pool = new pg.Pool({ connectionString: url, max: POOL_SIZE });
  const text = `WITH added AS (INSERT INTO likes VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING post)
    UPDATE posts SET likes = likes + 1 FROM added WHERE id = added.post RETURNING likes`;
  return async (post, user) =>
    (await pool.query({ name: "like", text, values: [post, user] })).rows[0]?.likes;
}

const like = url.startsWith("postgres") ? onPostgres() : onMariadb();

async function react(_root, { input }, { user }) {
  const count = await like(Number(input.reactant.key), user);
  return { changed: count !== undefined, reactant: { total: { count, weight: count } } };
}

await serveStockApollo({ Mutation: { react } }, userOf);
