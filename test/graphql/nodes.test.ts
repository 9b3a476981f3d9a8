import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";

const ADA = '{ type: "User", key: "ada" }';
const IDS = `{
  reactant(ref: ${ADA}) { id total { id } counters { id type { id } } }
  other: reactant(ref: { type: "User", key: "bob" }) { id total { id } counters { id } }
  reacter(ref: ${ADA}) { id }
}`;
const FIELDS =
  "__typename id ... on Reactant { key total { count } } ... on Node { ... on Reacter { key registered } }";
const NODE = `query ($id: ID!) { node(id: $id) { ${FIELDS} } }`;
const encode = (text) => Buffer.from(text).toString("base64url");

test("no two objects share an id, registering changes none, and node reads them again", async () => {
  const { anonymous, user } = await startServer(sqlite);
  const { data } = await anonymous.request(IDS);
  const ids = JSON.stringify(data).match(/"id":"[^"]+"/g);
  expect([ids.length, new Set(ids).size]).toEqual([11, 11]);
  expect(data.reactant.id).toBe(encode("User\nada"));

  await user("ada").get(`mutation { react(input: { reactant: ${ADA}, type: "Like" }) { changed } }`);
  expect((await anonymous.request(IDS)).data).toEqual(data);

  const reactant = { __typename: "Reactant", id: data.reactant.id, key: "ada", total: { count: 1 } };
  const reacter = { __typename: "Reacter", id: data.reacter.id, key: "ada", registered: null };
  // A document that comes back is compiled.
  for (const node of [reactant, reacter, reactant, reacter])
    expect(await anonymous.get(NODE, { id: node.id })).toEqual(node);
  expect(await user("ada").get(NODE, { id: reacter.id })).toEqual({ ...reacter, registered: true });

  // And a costly one runs in steps.
  const many = Array.from({ length: 150 }, (_, at) => `n${at}: node(id: $id) { ...Fields }`);
  const costly = `query ($id: ID!) { ${many.join(" ")} } fragment Fields on Node { ${FIELDS} }`;
  expect((await anonymous.request(costly, { id: reacter.id })).data.n149).toEqual(reacter);

  for (const { id } of [data.reactant.total, data.reactant.counters[0], data.reactant.counters[0].type])
    expect(await anonymous.get(NODE, { id })).toBeNull();
});

test("an id that the store never gave out is no node", async () => {
  const { anonymous } = await startServer(sqlite, { customize: { reactants: { keyType: "integer" } } });
  const texts = ["", "\n", "Post", "Post\n", "\n7", "Post\nseven", "Post\n07", "Po\0st\n7", "A\nPost\n7"];
  for (const id of [...texts.map(encode), "not base64!", `${encode("Post\n7")}=`])
    expect([id, await anonymous.get(NODE, { id })]).toEqual([id, null]);
  expect(await anonymous.get(NODE, { id: encode("Post\n7") })).toMatchObject({ key: "7" });
});

test("what is selected through node counts against maxCost", async () => {
  const { anonymous } = await startServer(sqlite, { limits: { maxCost: 100 } });
  const query = '{ node(id: "x") { ... on Reactant { reactions(first: 100) { nodes { id } } } } }';
  expect(await anonymous.code(query)).toBe("LIMIT_EXCEEDED");
});
