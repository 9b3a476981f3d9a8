/** Fills the demo's store. The keys are those that the page in src/browser/demo has text for. */
import { HOUR_MS } from "../domain/time.js";
import { saveReactionType } from "../reactions/maintenance/type-changes.js";
import type { Tenant } from "../tenants/tenant.js";
import { brigadeVotes, STORY_REFS, storiesAt, storyVotes, timeOfSeeding } from "./front-page.js";
import { IDEA_TYPE, ideasAt, ideaVotes } from "./ideas.js";
import { photosAt, photoVotes } from "./photos.js";
import { optionsAt, POLL_TYPE, pollVotes } from "./polls.js";
import { QUESTION_REACTANTS, QUESTION_TYPES, questionReactions } from "./questions.js";

/** For this long the front page looks alive, and a start leaves it as the operator left it. */
const FRESH_MS = 6 * HOUR_MS;

/**
 * A store that was seeded lately is left alone. In an older one the generated posts and votes move up to the
 * present, and a new brigade replaces the last, which may have been discounted. Visitors' reactions always stay.
 */
export async function seedDemo({ writes, jobs, store, primary }: Tenant): Promise<void> {
  const now = store.clock.now();
  const before = timeOfSeeding(await primary.reads.reactants(STORY_REFS));
  if (before !== undefined) {
    if (now - before < FRESH_MS) return;
    await Promise.all(brigadeVotes(before).map((vote) => writes.unreact({ ...vote, asUser: false })));
  }
  for (const type of [...QUESTION_TYPES, IDEA_TYPE, POLL_TYPE]) await saveReactionType(jobs, type);
  await writes.registerReactants([
    ...QUESTION_REACTANTS,
    ...ideasAt(now),
    ...storiesAt(now),
    ...photosAt(now),
    ...optionsAt(now),
  ]);
  const votes = [
    ...questionReactions(),
    ...ideaVotes(now),
    ...photoVotes(now),
    ...pollVotes(now),
    ...storyVotes(now),
    ...brigadeVotes(now),
  ];
  // Since the last time, somebody may have banned the brigade or closed an idea.
  await writes.reactMany(votes.map((vote) => ({ ...vote, asUser: false })));
}
