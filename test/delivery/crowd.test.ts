import { Readable } from "node:stream";
import { afterEach, describe, expect, jest, test } from "@jest/globals";
import { LogNews, MAX_PUSHES_BY_LOG } from "../../src/graphql/subscriptions/log-news.js";
import { trimLog } from "../../src/reactions/maintenance/trim.js";
import { MAX_CHANGES_SPAN } from "../../src/reactions/read/changed-reacters.js";
import { Reads } from "../../src/reactions/read/reads.js";
import { SocketOperation } from "../../src/server/websocket/socket-operation.js";
import { importFile } from "../../src/transfer/files/import-file.js";
import { drivers } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { post, user as reacter } from "../support/tenant.js";
import { eventually } from "../support/waiting.js";

const PAGE = `subscription { rankingChanged(of: { type: "Post", by: NEWEST }) {
  nodes { reactant { key version counter(type: "Like") { viewerHasReacted } } } } }`;

afterEach(() => void jest.restoreAllMocks());

describe.each(drivers)("a crowd of viewers on $name", (backend) => {
  /** Posts 1 to 3 have a like each. Viewers a and b are in a crowd of 110, and b likes post 1. */
  async function gather() {
    const { user, tenant, database, table } = await startServer(backend, { limits: { pushIntervalMs: 10 } });
    const like = (name, key) =>
      tenant.writes.react({ reacter: reacter(name), reactant: post(key), type: "Like" });
    for (const key of [1, 2, 3]) await like("fan", key);
    await like("b", 1);
    // The first subscriber's page is always executed for them alone, which would hide any fault.
    await (await user("first").socket()).subscribe(PAGE).received(1);
    const feeds = [];
    for (const [name, count] of Object.entries({ a: 1, b: 1, c: 54, d: 54 })) {
      const socket = await user(name).socket();
      feeds.push(...Array.from({ length: count }, () => socket.subscribe(PAGE)));
    }
    const liked = ({ pushes }) =>
      pushes
        .at(-1)
        .nodes.flatMap(({ reactant }) => (reactant.counter.viewerHasReacted ? reactant.key : []))
        .sort()
        .join("");
    const versions = ({ pushes }) => pushes.at(-1).nodes.map(({ reactant }) => reactant.version);
    /** Waits until all have the newest page, and gives what a and b are shown to like on it. */
    const shown = async () => {
      await eventually(async () => {
        const newest = await tenant.primary.reads.reactants([3, 2, 1].map((key) => post(key)));
        for (const feed of feeds)
          expect(versions(feed).sort()).toEqual(newest.map((it) => it.version).sort());
      });
      return feeds.slice(0, 2).map(liked);
    };
    // After this push, every viewer's reactions are known.
    await shown();
    await like("fan 2", 3);
    expect(await shown()).toEqual(["", "1"]);
    const loseLikeOfB = () =>
      database.query(`DELETE FROM ${table("reactions")}
        WHERE reacter_id = (SELECT id FROM ${table("reacters")} WHERE reacter_key = 'b')`);
    return { tenant, like, shown, feeds, loseLikeOfB };
  }

  /** Runs `job` once, when the next push has read its page and is about to read the log. */
  function beforeTheLogIsRead(job) {
    const { read } = LogNews.prototype;
    jest.spyOn(LogNews.prototype, "read").mockImplementationOnce(async function (loaders) {
      await job();
      return read.call(this, loaders);
    });
  }

  test("has only the reactions of those who reacted read again", async () => {
    const { tenant, like, shown } = await gather();
    const reads = jest.spyOn(Reads.prototype, "reactionsOf");
    await like("stranger", 2);
    expect(await shown()).toEqual(["", "1"]);
    await like("a", 2);
    expect(await shown()).toEqual(["2", "1"]);
    await tenant.writes.unreact({ reacter: reacter("b"), reactant: post(1), type: "Like" });
    expect(await shown()).toEqual(["2", ""]);
    const readFor = new Set(reads.mock.calls.flat(2).map((request) => request.reacter.key));
    expect([...readFor].sort()).toEqual(["a", "b", "first"]);
  });

  test("sees its own state after changes that the log's events do not name it in", async () => {
    const { tenant, like, shown } = await gather();
    const row = { reacter: "a", reactant_type: "Post", reactant: "2", type: "Like" };
    await importFile(tenant, Readable.from([Buffer.from(`${JSON.stringify(row)}\n`)]), {});
    expect(await shown()).toEqual(["2", "1"]);
    await tenant.writes.deleteReacter(reacter("a"));
    expect(await shown()).toEqual(["", "1"]);
    await tenant.writes.mergeReacters(reacter("b"), reacter("a"));
    expect(await shown()).toEqual(["1", ""]);
    await tenant.writes.moderateReacters([reacter("b")], { discounted: true });
    await like("b", 3);
    expect(await shown()).toEqual(["1", "3"]);
    await tenant.writes.deleteReacter(reacter("a"), { keepReactions: true });
    expect(await shown()).toEqual(["", "3"]);
  });

  test("sees what a recount has corrected", async () => {
    const { tenant, shown, loseLikeOfB } = await gather();
    await loseLikeOfB();
    await tenant.writes.recount();
    await eventually(async () => expect(await shown()).toEqual(["", ""]), 5000);
  });

  test("is put right in the end after a change that the log has lost", async () => {
    const { like, shown, loseLikeOfB } = await gather();
    await loseLikeOfB();
    await like("stranger", 1);
    expect(await shown()).toEqual(["", "1"]);
    for (let push = 0; push < MAX_PUSHES_BY_LOG; push++) await like(`fan ${push + 3}`, 2).then(shown);
    expect(await shown()).toEqual(["", ""]);
  });

  test("sees a vote that came between the reading of a page and of the log", async () => {
    const { like, shown } = await gather();
    let late;
    beforeTheLogIsRead(() => (late = like("a", 2)));
    await like("stranger", 1);
    await eventually(() => late ?? false);
    expect(await shown()).toEqual(["2", "1"]);
  });

  test("sees a vote whose event was trimmed, or lies beyond the part of the log that is read", async () => {
    const { tenant, like, shown } = await gather();
    beforeTheLogIsRead(() => trimLog(tenant.writer, Date.now() + 1));
    await like("a", 2);
    expect(await shown()).toEqual(["2", "1"]);

    const { position } = tenant.follower;
    const elsewhere = Array.from({ length: MAX_CHANGES_SPAN }, (_, at) => ({
      reacter: reacter("stranger"),
      reactant: { type: "Photo", key: String(at) },
      type: "Like",
    }));
    // As when another process has written, and this one has yet to hear of most of it.
    jest.spyOn(tenant.values, "advanced").mockImplementationOnce(function (advance) {
      tenant.follower.position = position;
      tenant.values.advanced(advance);
    });
    await tenant.writes.reactMany([...elsewhere, { reacter: reacter("a"), reactant: post(3), type: "Like" }]);
    expect(await shown()).toEqual(["23", "1"]);
  });

  test("includes one who was too slow for the push of their own vote", async () => {
    const { like, shown, feeds } = await gather();
    const congested = jest
      .spyOn(SocketOperation.prototype, "congested", "get")
      .mockImplementation(function () {
        return this.session.caller.reacter.key === "a";
      });
    for (const [name, key] of [
      ["a", 2],
      ["stranger", 1],
      ["stranger", 3],
    ]) {
      const { length } = feeds[1].pushes;
      await like(name, key);
      await feeds[1].received(length + 1);
    }
    congested.mockRestore();
    await like("fan 2", 1);
    expect(await shown()).toEqual(["2", "1"]);
  });
});
