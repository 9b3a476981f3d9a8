/** The seed of the front page: stories of the last few days, their honest votes, and a brigade. */
import { createHash } from "node:crypto";
import type { Ref } from "../domain/refs.js";
import { HOUR_MS, MINUTE_MS } from "../domain/time.js";
import type { ReactantView } from "../reactions/read/views.js";
import type { ReactInput } from "../reactions/write/reacting.js";
import type { ReactantInput } from "../reactions/write/registering.js";
import { regular } from "./regulars.js";

// "one-file" is as sudden a success as the brigade's "miracle", but with voters who have a past.
const STORIES = [
  { key: "miracle", hoursOld: 1.5, up: 2, down: 5 },
  { key: "one-file", hoursOld: 2.5, up: 46, down: 1 },
  { key: "outage", hoursOld: 4, up: 38, down: 1 },
  { key: "keyboard", hoursOld: 0.5, up: 3, down: 0 },
  { key: "time-zones", hoursOld: 7, up: 30, down: 2 },
  { key: "deleting", hoursOld: 13, up: 41, down: 3 },
  { key: "backups", hoursOld: 30, up: 57, down: 1 },
  { key: "errors", hoursOld: 70, up: 52, down: 4 },
];

/** All of its members vote the target up, and the first few also vote the rival down. */
const BRIGADE = { size: 30, target: "miracle", rival: "outage", againstRival: 12 };

function story(key: string): Ref {
  return { type: "Story", key };
}

export const STORY_REFS = STORIES.map(({ key }) => story(key));

export function storiesAt(now: number): ReactantInput[] {
  return STORIES.map(({ key, hoursOld }) => ({
    ...story(key),
    createdAt: new Date(now - hoursOld * HOUR_MS),
  }));
}

/** The `now` that these stories were last given, read from the date of the first that still exists. */
export function timeOfSeeding(stored: readonly ReactantView[]): number | undefined {
  return STORIES.flatMap(({ key, hoursOld }) => {
    const createdAt = stored.find((it) => it.key === key)?.createdAt;
    return createdAt ? createdAt.getTime() + hoursOld * HOUR_MS : [];
  })[0];
}

/** Each story's votes come quickly at first, and then thin out. */
export function storyVotes(now: number): ReactInput[] {
  return STORIES.flatMap(({ key, hoursOld, up, down }, place) =>
    Array.from({ length: up + down }, (_, at) => {
      const lifeGone = ((at + 1) / (up + down + 1)) ** 1.5;
      return {
        reacter: regular(place * 7 + at),
        reactant: story(key),
        type: at < up ? "Like" : "Dislike",
        createdAt: new Date(now - hoursOld * HOUR_MS * (1 - lifeGone)),
      };
    }),
  );
}

/** A key like a real guest's. It follows from the time of seeding, so that the next seeding can find the guest. */
function guest(now: number, member: number): Ref {
  const hex = createHash("sha256").update(`${now} ${member}`).digest("hex");
  return { type: "Guest", key: hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-4$3-a$4-$5") };
}

/** New guests, two minutes apart, over the last hour. */
export function brigadeVotes(now: number): ReactInput[] {
  return Array.from({ length: BRIGADE.size }, (_, member) => {
    const reacter = guest(now, member);
    const createdAt = new Date(now - (BRIGADE.size - member) * 2 * MINUTE_MS);
    const like = { reacter, reactant: story(BRIGADE.target), type: "Like", createdAt };
    const dislike = { reacter, reactant: story(BRIGADE.rival), type: "Dislike", createdAt };
    return member < BRIGADE.againstRival ? [like, dislike] : [like];
  }).flat();
}
