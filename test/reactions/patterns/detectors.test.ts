import { describe, expect, test } from "@jest/globals";
import { Community, DAY, times } from "./community.js";

const SEEDS = [1, 2, 3, 4];
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);
const named = (patterns) => new Set(patterns.flatMap(({ reacters }) => reacters));
const about = (patterns, reacter) => patterns.filter(({ reacters }) => reacters.includes(reacter));

function expectFewInnocents(site, patterns, cheats) {
  const innocents = [...named(patterns)].filter((reacter) => !cheats.includes(reacter));
  expect(innocents.length).toBeLessThanOrEqual((site.users - cheats.length) / 200);
}

function expectGroup(patterns, kind, members) {
  const found = about(patterns, members[0]);
  expect(found.map((pattern) => pattern.kind)).toEqual([kind]);
  expect(found[0].reacters).toEqual(expect.arrayContaining(members));
  return found[0];
}

describe.each(SEEDS)("in generated community %i", (seed) => {
  test("every cheat is found once, the largest first, and a loyal reader and a popular author are not", () => {
    const site = new Community(seed).populate(1000, 2000);
    const rings = [site.plantRing(5, 1), site.plantRing(12, 4, 0.7), site.plantRing(30, 2)];
    const blocs = [site.plantBloc(60), site.plantBloc(20, -1)];
    const serial = [site.plantFollower(-1), site.plantFollower(1, () => 30 * DAY + 600_000 * site.random())];
    const loyal = site.plantFollower(1);
    const [author] = site.newUsers(1);
    for (const post of site.newPosts(10, author))
      for (let fan = 1; fan <= 300; fan++) if (site.random() < 0.8) site.vote(fan, post, 1);
    site.browse(author, 100);

    const patterns = site.search();
    for (const ring of rings) expectGroup(patterns, "RING", ring);
    for (const { members, posts } of blocs)
      expect(sorted(expectGroup(patterns, "BLOC", members).reactants)).toEqual(posts);
    for (const { reacter, owner } of serial)
      expect(expectGroup(patterns, "SERIAL", [reacter]).owners).toEqual([owner]);
    expect([...about(patterns, loyal.reacter), ...about(patterns, author)]).toEqual([]);
    const cheats = [rings, blocs.map(({ members }) => members), serial.map(({ reacter }) => reacter)];
    expectFewInnocents(site, patterns, cheats.flat(2));
    const sizes = patterns.map(({ reactionCount }) => reactionCount);
    expect(sizes).toEqual(sorted(sizes).reverse());
  });

  test.each([
    ["a ring of 5", 40, "RING", (site) => site.plantRing(5, 2)],
    ["a ring of 30", 100, "RING", (site) => site.plantRing(30, 1)],
    ["a serial voter", 40, "SERIAL", (site) => [site.plantFollower(-1).reacter]],
    ["a bloc of 12", 60, "BLOC", (site) => site.plantBloc(12).members],
    ["a bloc of 60", 200, "BLOC", (site) => site.plantBloc(60).members],
  ])("%s is found among %i others, where there was nothing before", (_, users, kind, plant) => {
    const site = new Community(seed).populate(users, 3 * users);
    expect(site.search()).toEqual([]);
    const cheats = plant(site);
    const patterns = site.search();
    expectGroup(patterns, kind, cheats);
    expectFewInnocents(site, patterns, cheats);
  });

  test.each([12, 200])(
    "a dense poll of %i in two camps, who wrote its statements, has no pattern",
    (size) => {
      const site = new Community(seed);
      const people = site.newUsers(size);
      const campOf = (user) => user % 3 === 0;
      for (const author of people.slice(0, 12))
        for (const post of site.newPosts(author < 4 ? 15 : 3, author))
          for (const user of people.filter(() => site.random() < 0.9))
            site.vote(user, post, (campOf(user) === campOf(author)) === site.random() < 0.95 ? 1 : -1);
      expect(site.search()).toEqual([]);
    },
  );
});

test("a pattern says who voted for whom, and what chance would give", () => {
  const site = new Community(1).populate(200, 600);
  const { reacter, owner } = site.plantFollower(-1);
  const ring = site.plantRing(5, 2);
  const [found, serial] = site.search();
  expect(found).toMatchObject({ kind: "RING", reactionCount: 40, reactants: [], owners: found.reacters });
  expect(found.flows.map(({ from, to, up, down }) => [from, to, up, down].join()).sort()).toEqual(
    ring.flatMap((from) => ring.flatMap((to) => (to === from ? [] : `${from},${to},2,0`))),
  );
  expect(found.evidence).toMatch(/^40 of these 5 owners' 60 votes are up .* 30 from everybody else\. Chance/);
  expect(serial).toMatchObject({ reactionCount: 10, flows: [{ from: reacter, to: owner, up: 0, down: 10 }] });
  expect(serial.evidence).toMatch(/^10 of this reacter's 10 votes .* of their 30 other votes\. Chance/);
  expect(site.search({ first: 1 })).toEqual([found]);
  expect(site.search({ kinds: ["SERIAL"] })).toEqual([serial]);
});

test("voting down an author whom everybody votes down, or voting on everything, is no pattern", () => {
  const site = new Community(1).populate(200, 600);
  const [spammer, critic, omnivore] = site.newUsers(3);
  for (const post of site.newPosts(10, spammer))
    for (const user of [
      critic,
      ...site.pick(
        times(200, (at) => at + 1),
        10,
        1,
      ),
    ])
      site.vote(user, post, -1);
  site.browse(critic, 30);
  for (const post of site.honest) site.vote(omnivore, post, 1);
  expect(site.search()).toEqual([]);
});

test("the writers and readers of separate forums are no pattern, and a ring in one of them is", () => {
  const site = new Community(1);
  for (let forum = 0; forum < 10; forum++) site.populate(60, 180);
  const ring = site.plantRing(8, 2);
  const patterns = site.search();
  expectGroup(patterns, "RING", ring);
  expectFewInnocents(site, patterns, ring);
});

test.each([
  [28, 0],
  [40, 0],
  [40, 2],
  [60, 6],
])(
  "forums of %i users, who each cast %i votes in other forums, have few innocents named",
  (users, visits) => {
    let [innocents, all] = [0, 0];
    for (const seed of SEEDS) {
      const site = new Community(seed);
      const posts = times(15, () => site.populate(users, 3 * users).honest).flat();
      for (let user = 1; user <= site.users; user++)
        for (const post of site.pick(posts, visits, 1)) site.vote(user, post);
      innocents += named(site.search()).size;
      all += site.users;
    }
    expect(innocents).toBeLessThanOrEqual(all / 200);
  },
);

test("several serial voters do not hide each other", () => {
  const site = new Community(1).populate(200, 600);
  const { reacter, owner } = site.plantFollower(-1);
  const others = site.newUsers(4);
  for (const user of others) {
    site.posts.forEach((post, at) => post.owner === owner && site.vote(user, at + 1, -1));
    site.browse(user, 30);
  }
  expect(sorted([...named(site.search())])).toEqual([reacter, ...others]);
});

test("a pattern too large for one discount is cut, and counts only what it lists", () => {
  const site = new Community(1).populate(200, 600);
  site.plantBloc(30);
  const [{ reacters, reactionCount, evidence }] = site.search({ maxListed: 20 });
  expect([reacters.length, reactionCount]).toEqual([20, 200]);
  expect(evidence).toContain("cut to 20");
});
