/** A generated community, in which the tests plant cheats. Users and posts are numbers from 1. */
import { PATTERN_KINDS } from "../../../src/domain/patterns.js";
import { PERIOD_MS } from "../../../src/domain/time.js";
import { detectPatterns } from "../../../src/reactions/patterns/detect.js";
import { VoteCollector } from "../../../src/reactions/patterns/votes.js";

export const { DAY } = PERIOD_MS;
export const times = (length, make) => Array.from({ length }, (_, at) => make(at));

export class Community {
  users = 0;
  readonly posts = [];
  readonly votes = new Map();
  /** The honest posts, the most popular first. */
  honest = [];
  private state;

  constructor(seed) {
    this.state = seed * 7_654_321;
  }

  random = () => (this.state = (this.state * 48_271) % 2_147_483_647) / 2_147_483_647;

  newUsers = (count) => times(count, () => ++this.users);

  newPosts = (count, owner = 0) =>
    times(count, () => this.posts.push({ owner, createdAt: 26 * DAY * this.random() }));

  /** By default within a day of the post, and 85% up. */
  vote(user, post, direction = this.random() < 0.85 ? 1 : -1, at = undefined) {
    at ??= this.posts[post - 1].createdAt + DAY * this.random();
    this.votes.set(`${user} ${post}`, { user, post, direction, at });
  }

  /** Different items, the first ones far more often. */
  pick(items, count, skew = 3) {
    const picked = new Set();
    while (picked.size < count) picked.add(items[Math.floor(items.length * this.random() ** skew)]);
    return [...picked];
  }

  browse(user, count) {
    for (const post of this.pick(this.honest, count)) this.vote(user, post);
  }

  /** A quarter of the users write, some of them much. Activity and popularity have long tails. */
  populate(users, posts) {
    const people = this.newUsers(users);
    const authors = people.slice(0, users / 4);
    this.honest = times(posts, () => this.newPosts(1, this.pick(authors, 1, 2)[0])[0]);
    for (const user of people) this.browse(user, Math.min(posts / 3, Math.floor(7 / this.random() ** 0.7)));
    return this;
  }

  /** Each user also votes on `visits` posts of any forum. Cheats then hide behind the most popular posts of all forums. */
  populateForums(forums, users, visits = 0) {
    const posts = times(forums, () => this.populate(users, 3 * users).honest);
    this.honest = times(3 * users, (rank) => posts.map((ofForum) => ofForum[rank])).flat();
    for (let user = 1; user <= this.users; user++)
      for (const post of this.pick(this.honest, visits, 1)) this.vote(user, post);
    return this;
  }

  /** Each member has some posts, and gives a third of their votes to outsiders. */
  plantRing(size, postsEach, turnout = 1) {
    const members = this.newUsers(size);
    const posts = members.map((member) => this.newPosts(postsEach, member));
    members.forEach((member, at) => {
      const liked = posts.flatMap((own, of) => (of === at ? [] : own)).filter(() => this.random() < turnout);
      for (const post of liked) this.vote(member, post, 1);
      this.browse(member, Math.ceil(liked.length / 2));
    });
    this.attract(posts.flat());
    return members;
  }

  /** Each account also votes on ten popular posts. */
  plantBloc(size, direction = 1) {
    const [members, posts] = [this.newUsers(size), this.newPosts(10, this.newUsers(1)[0])];
    for (const member of members) {
      for (const post of posts) this.vote(member, post, direction);
      for (const post of this.pick(this.honest.slice(0, 40), 10, 1)) this.vote(member, post);
    }
    this.attract(posts);
    return { members, posts };
  }

  /** Somebody with 30 other votes, who votes on all ten of one owner's posts. */
  plantFollower(direction, at = () => undefined) {
    const [reacter, owner] = this.newUsers(2);
    const posts = this.newPosts(10, owner);
    this.attract(posts);
    for (const post of posts) this.vote(reacter, post, direction, at());
    this.browse(reacter, 30);
    return { reacter, owner };
  }

  /** A few votes from the first users, who are honest. */
  attract(posts) {
    const readers = times(Math.min(this.users, this.honest.length / 2), (at) => at + 1);
    for (const post of posts) for (const user of this.pick(readers, 3, 1)) this.vote(user, post);
  }

  search(wanted = {}) {
    const collector = new VoteCollector(this.votes.size);
    for (const { user, post, direction, at } of this.votes.values())
      collector.addReaction(user, post, direction, at);
    this.posts.forEach(({ owner, createdAt }, at) => collector.addReactant(at + 1, owner, createdAt));
    return detectPatterns(collector.finish(), {
      kinds: PATTERN_KINDS,
      first: 100,
      maxListed: 1000,
      ...wanted,
    });
  }
}
