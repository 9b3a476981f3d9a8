import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { like } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

const HOUR_MS = 3_600_000;

/** Makes every statement on the table fail until the function that it gives is called. */
async function hideTable({ database }, name) {
  await database.query(`ALTER TABLE plaudit_${name} RENAME TO hidden`);
  return () => database.query(`ALTER TABLE hidden RENAME TO plaudit_${name}`);
}

const logged = ({ logger }, level, message) =>
  eventually(() => expect(logger.entries).toContainEqual(expect.objectContaining({ level, message })));

test("a trimming run that fails is logged, and the next one trims", async () => {
  const clock = manualClock();
  const server = await startServer(sqlite, { limits: { eventRetentionHours: 0.0001 } }, { clock });
  const events = () => server.database.query("SELECT sequence FROM plaudit_events WHERE kind = 'ADDED'");
  await like(server, "ann");

  const restore = await hideTable(server, "events");
  await logged(server, "error", "Background maintenance failed");
  await restore();
  expect(await events()).toHaveLength(1);

  clock.advance(HOUR_MS);
  await eventually(async () => expect(await events()).toEqual([]));
});

test("a window's expiry that fails is logged, and the subscriber gets it from the next try", async () => {
  const clock = manualClock();
  const server = await startServer(sqlite, {}, { clock });
  await like(server, "ann");
  const feed = (await server.anonymous.socket()).subscribe(
    'subscription { rankingChanged(of: { type: "Post", by: COUNT, period: HOUR }) { nodes { score } } }',
  );
  await feed.received(1);

  const restore = await hideTable(server, "reactions");
  clock.advance(HOUR_MS + 1);
  await logged(server, "warn", "Cannot refresh a live value; trying again");
  await restore();

  expect(await feed.received(2)).toEqual([{ nodes: [{ score: 1 }] }, { nodes: [{ score: 0 }] }]);
});
