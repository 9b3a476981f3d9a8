/** Stores that version 0.2 wrote. These fail if its migrations are edited, or if a later format loses anything of theirs. */
import { describe, expect, test } from "@jest/globals";
import { backends } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { startReceiver } from "../support/receiver.js";
import { startServer } from "../support/server.js";
import { eventually } from "../support/waiting.js";
import { expectOldAnswers, pathOfDump, readDump, storeFromDump } from "./dumps.js";
import { installation } from "./installation.js";

const CONFIG = JSON.parse(readDump("format-2/config.json"));

describe.each(backends)("a store of format 2 on $name", (backend) => {
  test("has the schema of a new store once it is migrated", async () => {
    const [old, fresh] = [await storeFromDump(backend, "format-2/"), await installation(backend)];
    for (const site of [old, fresh]) await site.migrate(CONFIG);
    expect(await old.schema()).toBe(await fresh.schema());
  });

  test("answers an admin and an outsider as it did, takes their cursors, and sends its webhook's batch again", async () => {
    const [site, receiver] = [await storeFromDump(backend, "format-2/"), await startReceiver()];
    await site.query("UPDATE plaudit_webhooks SET retry_at = 0");
    const { serve, run } = deployment(site, {
      ...CONFIG,
      auth: { privateReactions: "anonymous" },
      webhooks: [receiver.webhook()],
    });
    // The recorded answer has the group and tags of a hidden reactant, which an outsider may not see.
    const hidden = site.answers[1].questions[2].data.reactants.find((it) => it.hidden);
    Object.assign(hidden, { group: null, tags: [] });
    await expectOldAnswers(site, await serve());
    const { id, data } = await eventually(() => receiver.requests[0] ?? false);
    expect({ id, events: data.length }).toEqual({
      id: site.answers[0].message.id,
      events: site.answers[0].message.data.length,
    });
    expect((await run("recount", "--check")).status).toBe(0);
    expect(await site.query("SELECT source_ip FROM plaudit_reactions WHERE source_ip IS NOT NULL")).toEqual([
      { source_ip: "192.0.2.1" },
    ]);
    expect(await site.query("SELECT retired FROM plaudit_reacters WHERE type = 'Guest'")).toEqual([
      { retired: 1 },
    ]);
  });

  test("has a ban and a discount in its record that can be undone", async () => {
    const { admin, database } = await startServer(backend, CONFIG, {
      database: await storeFromDump(backend, "format-2/"),
    });
    const { nodes } = await admin.get("{ moderationLog { nodes { id undoable owners { key } } } }");
    const undoable = nodes.filter((entry) => entry.undoable);
    for (const { id } of undoable) await admin.get(`mutation { undoModeration(id: ${id}) { id } }`);
    const flagged = await database.query(`SELECT id FROM plaudit_reactions WHERE is_uncounted = 1
      UNION SELECT id FROM plaudit_reacters WHERE writes_banned + reactions_discounted > 0`);
    expect([undoable.length, flagged]).toEqual([2, []]);
  });

  test("finishes the change of mass and the discount that it had left half done, and knows of its public type", async () => {
    const site = await storeFromDump(backend, "format-2/");
    await site.query("UPDATE plaudit_reaction_types SET mass = 3 WHERE name = 'Like'");
    await site.query("UPDATE plaudit_store SET reweighed_through = 0");
    await site.query("UPDATE plaudit_reacters SET reactions_discounted = 1 WHERE reacter_key = 'user 7'");
    const { anonymous } = await startServer(backend, CONFIG, { database: site });
    await eventually(async () => expect(await site.query("SELECT id FROM plaudit_jobs")).toEqual([]));
    // Post 1 is left with the likes of users 1, 4 and 5, and the dislike of user 3.
    const totals = await site.query(
      "SELECT up, weight_hundredths FROM plaudit_reaction_totals WHERE reactant_key = '1'",
    );
    expect(totals).toEqual([{ up: 3, weight_hundredths: 800 }]);
    const likes =
      '{ reactant(ref: { type: "Post", key: 1 }) { reactions(filter: { type: "Like" }) { totalCount } } }';
    expect((await anonymous.get(likes)).reactions.totalCount).toBe(0);
  });

  test("comes back whole from its export", async () => {
    const { run } = deployment(await backend.create(), CONFIG);
    expect((await run("import", pathOfDump("format-2/export.jsonl"))).status).toBe(0);
    expect((await run("export")).stdout).toBe(
      readDump("format-2/export.jsonl").replace('"format":2}', '"format":3,"had_public_type":true}'),
    );
  });
});
