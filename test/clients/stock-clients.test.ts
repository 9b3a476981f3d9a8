/** Apollo Client, urql and Relay, as they come. Each reaches the server through a proxy that can cut it off. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { BatchHttpLink } from "@apollo/client/link/batch-http";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import { describe, expect, test } from "@jest/globals";
import { Client, fetchExchange, subscriptionExchange } from "@urql/core";
import { persistedExchange } from "@urql/exchange-persisted";
import relay from "relay-runtime";
import WebSocket from "ws";
import { cleanUp, sqlite } from "../support/backends.js";
import { proxyTo } from "../support/database-proxy.js";
import { example, projectFolder } from "../support/doc-examples.js";
import { sha256, signToken } from "../support/http.js";
import { startServer } from "../support/server.js";
import { eventually } from "../support/waiting.js";
import BOTH from "./relay/__generated__/operationsBothQuery.graphql.js";
import FOLLOW from "./relay/__generated__/operationsFollowSubscription.graphql.js";
import LIKE_ADA from "./relay/__generated__/operationsLikeMutation.graphql.js";
import NODE from "./relay/__generated__/operationsNodeQuery.graphql.js";

const REF = '{ type: "User", key: "ada" }';
const COUNT = `query Count { reactant(ref: ${REF}) { id total { id count } } }`;
const LIKE = `mutation Like { react(input: { reactant: ${REF}, type: "Like" }) { reactant { id total { id count } } } }`;
const CHANGES = `subscription { reactantsChanged(refs: [${REF}]) { id total { id count } } }`;

async function setUp() {
  const server = await startServer(sqlite);
  const proxy = await proxyTo(server);
  const url = proxy.url.split("?")[0];
  const token = await signToken("ada");
  const recipe = join(projectFolder(["graphql-ws"]), "socket.mjs");
  writeFileSync(recipe, example("docs/api.md", "socket"));
  const socket = (await import(recipe)).openSocket({ url, getToken: () => token, WebSocket });
  cleanUp(() => socket.dispose());

  /** Each HTTP request, as its method and what it carried. */
  const sent = [];
  const spy = (address, options) => {
    const body = options.body ? JSON.parse(options.body) : Object.fromEntries(new URL(address).searchParams);
    sent.push(
      `${options.method} ${Array.isArray(body) ? `batch of ${body.length}` : body.query ? "text" : "hash"}`,
    );
    return fetch(address, options);
  };

  /** `count` must see a like, and then one that is given while the client is cut off. */
  async function expectLive(count) {
    await eventually(() => expect(count()).toBe(0));
    await server.user("bob").get(LIKE);
    await eventually(() => expect(count()).toBe(1));
    proxy.goDown();
    await server.user("cy").get(LIKE);
    proxy.refusing = false;
    await eventually(() => expect(count()).toBe(2));
  }
  const headers = { authorization: `Bearer ${token}` };
  return { server, url, headers, socket, sent, fetch: spy, expectLive };
}

describe("Apollo Client", () => {
  const clientOf = (link) => new ApolloClient({ link, cache: new InMemoryCache() });
  const countOf = async (client) =>
    (await client.query({ query: gql(COUNT), fetchPolicy: "network-only" })).data.reactant.total.count;

  test("persists its queries, and reads by GET", async () => {
    const { url, headers, fetch, sent } = await setUp();
    const persisted = new PersistedQueryLink({ sha256, useGETForHashedQueries: true });
    const client = clientOf(persisted.concat(new HttpLink({ uri: url, headers, fetch })));
    expect(await countOf(client)).toBe(0);
    await client.mutate({ mutation: gql(LIKE) });
    expect(await countOf(client)).toBe(1);
    expect(sent).toEqual(["GET hash", "POST text", "POST hash", "POST text", "GET hash"]);
  });

  test("batches, and one operation's error is its own", async () => {
    const { url, headers, fetch, sent } = await setUp();
    const client = clientOf(new BatchHttpLink({ uri: url, headers, fetch, batchInterval: 100 }));
    const [, wrong, count] = await Promise.all([
      client.mutate({ mutation: gql(LIKE) }),
      client
        .mutate({ mutation: gql("mutation { nothing }") })
        .catch(({ errors }) => errors[0].extensions.code),
      new Promise(setImmediate).then(() => countOf(client)),
    ]);
    expect([wrong, count, sent]).toEqual(["GRAPHQL_VALIDATION_FAILED", 1, ["POST batch of 3"]]);
  });

  test("keeps a counter that two queries select differently", async () => {
    const { url, headers } = await setUp();
    const client = clientOf(new HttpLink({ uri: url, headers }));
    const query = (fields) => gql(`{ reactant(ref: ${REF}) { id counters { id ${fields} } } }`);
    await client.query({ query: query("count type { id name }") });
    await client.query({ query: query("viewerHasReacted type { id mass }") });
    const cached = client.readQuery({ query: query("count viewerHasReacted type { id name mass }") });
    expect(cached?.reactant.counters).toMatchObject([
      { count: 0, viewerHasReacted: false, type: { name: "Like", mass: 1 } },
      { count: 0, viewerHasReacted: false, type: { name: "Dislike", mass: -1 } },
    ]);
  });

  test("has its cache follow a subscription, across a reconnect", async () => {
    const { url, headers, socket, expectLive } = await setUp();
    const subscribes = ({ operationType }) => operationType === "subscription";
    const client = clientOf(
      ApolloLink.split(subscribes, new GraphQLWsLink(socket), new HttpLink({ uri: url, headers })),
    );
    await countOf(client);
    const following = client.subscribe({ query: gql(CHANGES) }).subscribe(() => undefined);
    await expectLive(() => client.readQuery({ query: gql(COUNT) }).reactant.total.count);
    following.unsubscribe();
  });
});

describe("urql", () => {
  test("persists its queries and mutations", async () => {
    const { url, headers, fetch, sent } = await setUp();
    const persisted = persistedExchange({
      generateHash: async (text) => sha256(text),
      enableForMutation: true,
    });
    const client = new Client({
      url,
      fetch,
      fetchOptions: { headers },
      exchanges: [persisted, fetchExchange],
    });
    const count = async () => (await client.query(COUNT, {})).data.reactant.total.count;
    expect(await count()).toBe(0);
    expect((await client.mutation(LIKE, {})).error).toBeUndefined();
    expect(await count()).toBe(1);
    expect(sent).toEqual(["GET hash", "GET text", "POST hash", "POST text", "GET hash"]);
  });

  test("follows a subscription, across a reconnect", async () => {
    const { url, socket, expectLive } = await setUp();
    const forwardSubscription = (request) => ({
      subscribe: (sink) => ({ unsubscribe: socket.subscribe(request, sink) }),
    });
    const client = new Client({ url, exchanges: [subscriptionExchange({ forwardSubscription })] });
    let latest;
    const following = client.subscription(CHANGES, {}).subscribe(({ data }) => (latest = data));
    await expectLive(() => latest?.reactantsChanged[0].total.count);
    following.unsubscribe();
  });
});

describe("Relay", () => {
  async function setUpRelay() {
    const parts = await setUp();
    const headers = { ...parts.headers, "content-type": "application/json" };
    const network = relay.Network.create(
      async ({ text: query }, variables) =>
        (
          await fetch(parts.url, { method: "POST", headers, body: JSON.stringify({ query, variables }) })
        ).json(),
      ({ text: query }, variables) =>
        relay.Observable.create((sink) => parts.socket.subscribe({ query, variables }, sink)),
    );
    const environment = new relay.Environment({ network });
    const read = (query, variables = {}) => relay.fetchQuery(environment, query, variables).toPromise();
    const cached = () => environment.lookup(relay.createOperationDescriptor(BOTH, {}).fragment).data;
    return { ...parts, environment, read, cached };
  }

  test("keeps a reacter and a reactant of one name apart, and reads a node again", async () => {
    const { server, environment, read, cached } = await setUpRelay();
    await server.admin.get(`mutation { registerReacters(inputs: [${REF}]) { key } }`);
    const { reactant, reacter } = await read(BOTH);
    expect([reactant.registered, reacter.registered]).toEqual([false, true]);
    expect(await read(NODE, { id: reactant.id })).toEqual({ node: { key: "ada" } });

    await new Promise((onCompleted, onError) =>
      relay.commitMutation(environment, { mutation: LIKE_ADA, variables: {}, onCompleted, onError }),
    );
    expect(cached().reactant.total.count).toBe(1);
  });

  test("has its store follow a subscription, across a reconnect", async () => {
    const { environment, read, cached, expectLive } = await setUpRelay();
    await read(BOTH);
    const following = relay.requestSubscription(environment, { subscription: FOLLOW, variables: {} });
    await expectLive(() => cached().reactant.total.count);
    following.dispose();
  });
});
