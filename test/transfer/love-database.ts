export const MODELS = ["App\\Models\\User=User:users.id", "App\\Models\\Post=Post:posts.slug:topic_id"];

const AT = "created_at TIMESTAMP NULL";
const TABLES = {
  users: "id BIGINT, love_reacter_id BIGINT, love_reactant_id BIGINT",
  posts: "slug VARCHAR(40), topic_id INT, love_reactant_id BIGINT",
  love_reacters: `id BIGINT, type VARCHAR(255), ${AT}`,
  love_reactants: `id BIGINT, type VARCHAR(255), ${AT}`,
  love_reaction_types: "id BIGINT, name VARCHAR(255), mass SMALLINT",
  love_reactions: `id BIGINT, reactant_id BIGINT, reacter_id BIGINT, reaction_type_id BIGINT, rate DECIMAL(4,2), ${AT}`,
  love_reactant_reaction_counters:
    "reactant_id BIGINT, reaction_type_id BIGINT, count BIGINT, weight DECIMAL(13,2)",
  love_reactant_reaction_totals: "reactant_id BIGINT, count BIGINT, weight DECIMAL(13,2)",
};

const [USER, POST] = ["App\\Models\\User", "App\\Models\\Post"];
const day = (number) => `2024-01-0${number} 12:00:00`;

/** Reacter 3 and reactant 3 have lost their models. Reactant 4 is a user, and has no date. */
const ROWS = {
  users: [
    [9007199254740993n, 1, 4],
    [20, 2, null],
    [30, null, null],
  ],
  posts: [
    ["first", 7, 1],
    ["unvoted", null, 2],
  ],
  love_reacters: [
    [1, USER, day(1)],
    [2, USER, day(1)],
    [3, USER, day(1)],
  ],
  love_reactants: [
    [1, POST, day(1)],
    [2, POST, day(2)],
    [3, POST, day(1)],
    [4, USER, null],
  ],
  love_reaction_types: [
    [1, "Like", 1],
    [2, "Dislike", -1],
    [3, "Clap", 3],
    [4, "Unused", 0],
  ],
  love_reactions: [
    [1, 1, 1, 1, 1, day(2)],
    [2, 1, 1, 2, 1, day(3)],
    // Duplicates, of which the one with the lower id is the newer.
    [3, 1, 2, 3, 10.55, day(5)],
    [4, 1, 2, 3, 2, day(4)],
    [5, 1, 3, 1, 2, day(6)],
    [6, 3, 1, 1, 1, day(6)],
    [7, 4, 2, 1, 1, day(7)],
  ],
  // The weight of the claps has drifted, and reactant 4 lacks its counter.
  love_reactant_reaction_counters: [
    [1, 1, 2, 3],
    [1, 2, 1, -1],
    [1, 3, 2, 12],
    [2, 1, 0, 0],
  ],
  love_reactant_reaction_totals: [
    [1, 5, 14],
    [4, 1, 1],
  ],
};

/** A small application's database after some use of Laravel Love. Laravel seldom sets a connection's zone. */
export async function createLoveDatabase(backend, connectionTimeZone = undefined) {
  const database = await backend.create();
  if (connectionTimeZone) await database.query("SET time_zone = ?", [connectionTimeZone]);
  for (const [table, columns] of Object.entries(TABLES)) {
    await database.query(`CREATE TABLE ${table} (${columns})`);
    const tuples = ROWS[table].map((row) => `(${row.map(() => "?")})`);
    await database.query(`INSERT INTO ${table} VALUES ${tuples}`, ROWS[table].flat());
  }
  return database;
}
