import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { WebSocket } from "ws";
import { createPlaudit, PlauditError } from "../../src/index.js";
import { cleanUp, drivers, scratchFolder, sqlite } from "../support/backends.js";
import { example, projectFolder, spawnScript } from "../support/doc-examples.js";
import { caller } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { post } from "../support/tenant.js";
import { eventually } from "../support/waiting.js";

async function open(database, config = {}, options = {}) {
  const plaudit = await createPlaudit(
    { dataDir: scratchFolder(), database: database.url, ...config },
    options,
  );
  cleanUp(() => plaudit.close());
  return plaudit;
}

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

const like = (who, what) => ({ reacter: { key: who }, reactant: post(what), type: "Like" });

describe.each(drivers)("the library on $name", (backend) => {
  test("its services give plain values, and refuse with coded errors", async () => {
    const plaudit = await open(await backend.create(), { tenants: { shop: {} } });
    await plaudit.saveReactionType({ name: "Star", mass: 1, maxRate: 5 });
    await plaudit.reactMany([like("a", 1), like("b", 1), { ...like("a", 2), type: "Star", rate: 4 }]);
    const result = await plaudit.toggleReaction(like("b", 1));
    expect(JSON.parse(JSON.stringify(result))).toMatchObject({
      changed: true,
      reaction: null,
      reactant: { total: { count: 1 } },
    });
    expect(await plaudit.ratesOf({ key: "a" }, [post(1), post(2), post(3)])).toEqual([
      { Like: 1 },
      { Star: 4 },
      {},
    ]);
    await plaudit.mergeReacters({ key: "a" }, { key: "c" });
    const { entries, totalCount } = await plaudit.ranking(
      { type: "Post", by: "WEIGHT" },
      { first: 1, filter: { reactedBy: { key: "c" } } },
    );
    expect([entries[0].reactant.key, entries[0].score, totalCount]).toEqual(["2", 4, 2]);
    await plaudit.registerReactants([{ ...post(2), group: "b" }]);
    expect(await plaudit.rankings({ type: "Post", by: "WEIGHT" }, ["a", "b"], { first: 1 })).toMatchObject([
      { group: "a", ranking: { entries: [] } },
      { group: "b", ranking: { entries: [{ score: 4, reactant: { key: "2" } }] } },
    ]);
    expect((await plaudit.tenant("shop").reactant(post(1))).registered).toBe(false);
    const refused = await plaudit.react({ ...like("a", 1), rate: 2 }).catch((error) => error);
    expect([refused instanceof PlauditError, refused.code]).toEqual([true, "RATE_OUT_OF_RANGE"]);
    await expect(plaudit.ranking({ type: "Post" }, { first: 1.5 })).rejects.toMatchObject({
      code: "BAD_USER_INPUT",
    });
  });

  test("two instances with different names share a process and a database, and nothing else", async () => {
    const database = await backend.create();
    const a = await open(database, { tablePrefix: "a_" });
    await expect(open(database, { tablePrefix: "b_" })).rejects.toThrow(/a_/);
    const b = await open(database, { tablePrefix: "b_" }, { migrate: true });
    const [inA, inB] = [await a.events(), await b.events()];
    await a.react(like("u", "in a"));
    await b.react(like("u", "in b"));
    expect([(await inA.next()).value.reactant, (await inB.next()).value.reactant]).toEqual([
      post("in a"),
      post("in b"),
    ]);

    const waiting = [inA.next(), inB.next()];
    await inA.return();
    await b.close();
    expect((await Promise.all(waiting)).map(({ done }) => done)).toEqual([true, true]);
    expect((await a.react(like("v", "in a"))).reactant.total.count).toBe(2);
  });
});

test("a host identifies callers on both transports, keeps its own routes, and other origins stay out", async () => {
  const identify = ({ headers }) => {
    if (headers.cookie === "banned") throw new PlauditError("FORBIDDEN", "No.");
    return headers.cookie ? { reacter: { key: headers.cookie } } : undefined;
  };
  const plaudit = await open(await sqlite.create(), {}, { identify });
  const server = createServer((request, response) =>
    plaudit.handler(request, response, () => response.end("the host's")),
  );
  cleanUp(() => server.close().closeAllConnections());
  plaudit.attachSockets(server);
  const origin = `http://127.0.0.1:${await listening(server)}`;
  const as = (headers) => caller(`${origin}/graphql`, { headers });

  expect(await (await fetch(`${origin}/other`)).text()).toBe("the host's");
  expect(await as({ cookie: "ann", origin }).get("{ viewer { key } }")).toEqual({ key: "ann" });
  expect(await as({}).code(REACT, on(1))).toBe("UNAUTHENTICATED");
  expect(await as({ cookie: "banned" }).code(REACT, on(1))).toBe("FORBIDDEN");
  expect(await as({ cookie: "ann", origin: "https://elsewhere.example" }).code(REACT, on(1))).toBe(
    "FORBIDDEN",
  );
  const webSocketImpl = class extends WebSocket {
    constructor(url, protocols) {
      super(url, protocols, { headers: { cookie: "ann" } });
    }
  };
  const socket = await as({}).socket({ webSocketImpl });
  expect((await socket.request("{ viewer { key } }")).data.viewer).toEqual({ key: "ann" });
});

test("with sockets attached at two paths, both are served and a socket to any other is closed", async () => {
  const plaudit = await open(await sqlite.create());
  const server = createServer(plaudit.handler);
  cleanUp(() => server.close().closeAllConnections());
  plaudit.attachSockets(server);
  plaudit.attachSockets(server, "/second");
  const port = await listening(server);
  const connect = (path) => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, "graphql-transport-ws", {
      handshakeTimeout: 5000,
    });
    cleanUp(() => socket.terminate());
    return once(socket, "open");
  };

  await Promise.all([connect("/graphql"), connect("/second")]);
  await expect(connect("/other")).rejects.toMatchObject({ code: "ECONNRESET" });
});

describe("programs that use the built package", () => {
  function run(code, env = {}) {
    const cwd = projectFolder();
    writeFileSync(join(cwd, "main.mjs"), code);
    return { cwd, ...spawnScript("main.mjs", { cwd, env }) };
  }

  test("importing it starts and creates nothing, and its exports are the promised ones", async () => {
    const { exited, cwd } = run('console.log(Object.keys(await import("plaudit")).join())');
    expect(await exited).toEqual({
      status: 0,
      stdout: "PlauditError,createPlaudit,defineConfig\n",
      stderr: "",
    });
    expect(readdirSync(cwd).sort()).toEqual(["main.mjs", "node_modules"]);
  });

  test("the services example of library.md runs, and lets the process end", async () => {
    expect(await run(example("docs/library.md", "services")).exited).toEqual({
      status: 0,
      stdout: "7 0.545454545\nADDED Like 42\n",
      stderr: "",
    });
  });

  test("a program that only waits for an event stays alive until one comes", async () => {
    const { exited } = run(`import { createPlaudit } from "plaudit";
      const plaudit = await createPlaudit({ database: "sqlite:store.sqlite" });
      const events = await plaudit.events();
      const like = { reacter: { key: "ann" }, reactant: { type: "Post", key: "1" }, type: "Like" };
      // As if from another process: this timer does not keep the program alive.
      setTimeout(() => plaudit.react(like), 500).unref();
      console.log((await events.next()).value.kind);
      await plaudit.close();`);
    expect(await exited).toEqual({ status: 0, stdout: "ADDED\n", stderr: "" });
  });

  test("the repository example of library.md runs", async () => {
    expect(await run(example("docs/library.md", "repository")).exited).toEqual({
      status: 0,
      stdout: "Like 7\n",
      stderr: "",
    });
  });

  test("the mounting example of library.md serves the API", async () => {
    const { output } = run(
      `${example("docs/library.md", "mounting")}server.on("listening", () => console.log(server.address().port));`,
      { PORT: "0" },
    );
    const port = await eventually(() => Number(output.stdout) || false, 30_000);
    const signedIn = caller(`http://127.0.0.1:${port}/graphql`, { headers: { cookie: "session=abc" } });
    expect(await signedIn.get("{ viewer { key } }")).toEqual({ key: "42" });
  });

  test.each(drivers)("the Express example signs tokens, ranks and hears events on $name", async (backend) => {
    const env = { PORT: "0", DATABASE_URL: (await backend.create()).url };
    const { child, output, exited } = spawnScript(resolve("examples/express/app.mjs"), {
      cwd: scratchFolder(),
      env,
    });
    const url = await eventually(() => /http\S+/.exec(output.stdout)?.[0] ?? false, 30_000);
    const json = async (path, body = undefined, headers = {}) => {
      const init = {
        method: body ? "POST" : "GET",
        body: JSON.stringify(body),
        headers: { "content-type": "application/json", ...headers },
      };
      return (await fetch(new URL(path, url), init)).json();
    };
    await json("/articles", { title: "First" });
    const { id } = await json("/articles", { title: "Second" });
    const { session } = await json("/sign-in", { name: "ann" });
    const ann = caller(url, await json("/plaudit-token", undefined, { "x-session": session }));
    const top = (await ann.socket()).subscribe(
      'subscription { rankingChanged(of: { type: "Article", by: COUNT }, first: 1) { nodes { score } } }',
    );
    await top.received(1);

    await ann.get(REACT, on(0, "Like", { reactant: { type: "Article", key: id } }));
    expect(await ann.code(REACT, on("made-up"))).toBe("NOT_REGISTERED");
    expect((await top.received(2))[1].nodes).toEqual([{ score: 1 }]);
    expect((await json("/articles"))[0]).toEqual({ title: "Second", votes: 1 });
    await eventually(() => expect(output.stdout).toContain('"by":"ann","title":"Second"'));
    child.kill();
    expect((await exited).status).toBe(0);
  });
});
