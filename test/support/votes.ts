/** The documents that the delivery and fault tests send. */

export const EVENTS = `subscription ($after: String) {
  reactionEvents(after: $after) { cursor kind reaction { type reacter { key } } }
}`;

export const TOTALS = `subscription ($key: ID!) {
  reactantsChanged(refs: [{ type: "Post", key: $key }]) { version total { count weight } }
}`;

export const REACT = "mutation ($input: ReactInput!) { react(input: $input) { changed } }";
export const TOGGLE = "mutation ($input: ReactInput!) { toggleReaction(input: $input) { changed } }";
const REACT_MANY = "mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }";

/** An admin's input for one user's reaction to a post. */
export function vote(user, post = "1", type = "Like") {
  return { reacter: { key: user }, reactant: { type: "Post", key: post }, type };
}

export function like(server, user, post = "1") {
  return server.admin.get(REACT, { input: vote(user, post) });
}

export function likeAll(server, users, post = "1") {
  return server.admin.get(REACT_MANY, { inputs: users.map((user) => vote(user, post)) });
}

export async function countOn(server, key = "1") {
  const query = `query ($key: ID!) { reactant(ref: { type: "Post", key: $key }) { total { count } } }`;
  return (await server.admin.get(query, { key })).total.count;
}

export const eventCursor = (server) => server.admin.get("{ eventCursor }");

/** An admin's subscription to the events after the cursor, by default the newest one. */
export async function followEvents(server, after = undefined) {
  after ??= await eventCursor(server);
  return (await server.admin.socket()).subscribe(EVENTS, { after });
}

/** A subscription to one post's total that has had its first push. `count()` is the newest it was sent. */
export async function watchTotal(server, key = "1") {
  const feed = (await server.admin.socket()).subscribe(TOTALS, { key });
  await feed.received(1);
  return Object.assign(feed, { count: () => feed.pushes.at(-1)[0].total.count });
}

export const usersOf = (events) => events.map(({ reaction }) => reaction.reacter.key);

export const numbered = (count, prefix = "u") => Array.from({ length: count }, (_, at) => `${prefix}${at}`);

/** The users who have a stored reaction, in commit order. */
export async function storedUsers(database) {
  const rows = await database.query(`SELECT u.reacter_key FROM plaudit_reactions x
    JOIN plaudit_reacters u ON u.id = x.reacter_id ORDER BY x.id`);
  return rows.map((row) => String(row.reacter_key));
}

/**
 * Milliseconds from one server's acknowledgement to the event on another. Each write follows the arrival of the
 * last, so it has just missed a poll. The median forgives a busy machine one stall.
 */
export async function medianDelay(writer, listener) {
  const feed = await followEvents(listener);
  await like(writer, "probe");
  await feed.received(1);
  const delays = [];
  for (const user of numbered(3, "probe")) {
    await like(writer, user);
    const acknowledged = performance.now();
    await feed.received(delays.length + 2);
    delays.push(performance.now() - acknowledged);
  }
  feed.stop();
  return delays.sort((a, b) => a - b)[1];
}
