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

describe.each([10, 16, 28, 60])("on a site of forums with %i users each", (users) => {
  test.each([
    ["they keep to their own forum", 0, () => {}],
    ["they also visit other forums", 2, () => {}],
    ["there are only likes", 2, (site) => site.votes.forEach((vote) => (vote.direction = 1))],
    ["posts have no owners", 0, (site) => site.posts.forEach((post) => (post.owner = 0))],
  ])("few innocents are named if %s", (_, visits, change) => {
    let [innocents, all] = [0, 0];
    for (let seed = 1; all < 2000; seed++) {
      const site = new Community(seed).populateForums(15, users, visits);
      change(site);
      innocents += named(site.search()).size;
      all += site.users;
    }
    expect(innocents).toBeLessThanOrEqual(all / 200);
  });

  test("every cheat is found", () => {
    const site = new Community(1).populateForums(Math.ceil(600 / users), users);
    const rings = [site.plantRing(5, 1), site.plantRing(12, 4, 0.7), site.plantRing(30, 1)];
    const blocs = [site.plantBloc(60).members, site.plantBloc(12, -1).members];
    const { reacter } = site.plantFollower(-1);
    const patterns = site.search();
    for (const ring of rings) expectGroup(patterns, "RING", ring);
    for (const bloc of blocs) expectGroup(patterns, "BLOC", bloc);
    expectGroup(patterns, "SERIAL", [reacter]);
    expectFewInnocents(site, patterns, [rings, blocs, reacter].flat(2));
  });

  test("a bloc that reads one forum, and pushes one of its writers, is found without that forum", () => {
    const site = new Community(1);
    for (let forum = 0; forum < 15; forum++) site.populate(users, 3 * users);
    const { members, posts } = site.plantBloc(20);
    for (const post of posts) site.posts[post - 1].owner = site.posts[site.honest[0] - 1].owner;
    const { reacters, reactants } = expectGroup(site.search(), "BLOC", members);
    expect([sorted(reacters), sorted(reactants)]).toEqual([members, posts]);
  });
});

test("a bloc of 60 is found among 20 forums of 10, where it casts over 40% of the votes", () => {
  const site = new Community(1).populateForums(20, 10);
  const { members, posts } = site.plantBloc(60);
  expect(sorted(expectGroup(site.search(), "BLOC", members).reactants)).toEqual(posts);
});

test("classes in which everybody writes, and votes on most posts, are no pattern", () => {
  const site = new Community(1);
  const classes = times(15, () => site.newUsers(12));
  for (const pupils of classes)
    for (const post of pupils.flatMap((pupil) => site.newPosts(2, pupil))) {
      for (const pupil of pupils) if (site.random() < 0.7) site.vote(pupil, post);
      site.vote(site.pick(classes.flat(), 1, 1)[0], post);
    }
  expectFewInnocents(site, site.search(), []);
});

test("a bloc whose members each skip some of its posts is found", () => {
  const site = new Community(1).populate(1000, 3000);
  const { members, posts } = site.plantBloc(30);
  members.forEach((member, at) =>
    [0, 3, 7].forEach((skip) => site.votes.delete(`${member} ${posts[(at + skip) % 10]}`)),
  );
  expectGroup(site.search(), "BLOC", members);
});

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
