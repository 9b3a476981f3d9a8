/** What the views say about reacters, and do to them. */
import { html, type TemplateResult } from "lit";
import { bareRef, halvesToRetry } from "../../client/batches.js";
import { hasCode } from "../../client/errors.js";
import type { Api } from "../api.js";
import { startJob } from "../changes.js";
import { confirm } from "../confirm.js";
import { counted, percent, refText, whole, type Ref } from "../format.js";
import { MODERATE } from "../operations.js";
import type { ModerateMutationVariables, ReacterFragment as Reacter } from "../schema-types.js";

type Changes = Omit<ModerateMutationVariables, "refs">;

const ACTIONS = [
  {
    verb: "Discount",
    done: "Discounted",
    flag: "discounted",
    to: true,
    text: "Their reactions, old and new, will count nowhere. They still see them, and get no error.",
  },
  {
    verb: "Restore",
    done: "Restored",
    flag: "discounted",
    to: false,
    text: "Their reactions will count again, as if they always had.",
  },
  {
    verb: "Ban",
    done: "Banned",
    flag: "banned",
    to: true,
    text: "Every write of theirs will be refused. Their reactions stay, and count unless you also discount them.",
  },
  { verb: "Unban", done: "Unbanned", flag: "banned", to: false, text: "They will be able to react again." },
] as const;

/** How one-sidedly they vote, such as "90% down of 40". */
export function leaning({ tally }: Reacter): string {
  const { up = 0, down = 0 } = tally ?? {};
  if (up + down === 0) return "no votes";
  const side = up >= down ? "up" : "down";
  return `${percent(Math.max(up, down) / (up + down))} ${side} of ${whole(up + down)}`;
}

/** A list that is longer than the server takes at once is sent in halves. If the first is still under way, its notice stays. */
async function moderate(api: Api, notice: string, refs: readonly Ref[], changes: Changes): Promise<string> {
  try {
    return await startJob(api, notice, "MODERATE_REACTERS", MODERATE, { refs, ...changes });
  } catch (error) {
    const halves = hasCode(error, "LIMIT_EXCEEDED") && halvesToRetry(refs, error);
    if (!halves) throw error;
    for (const half of halves) notice = await moderate(api, notice, half, changes);
    return notice;
  }
}

/** Such as "Discounted and banned". */
export function describeFlags(flags: { banned: boolean | null; discounted: boolean | null }): string {
  const done = ACTIONS.filter(({ flag, to }) => flags[flag] === to).map((action) => action.done);
  return done.map((word, at) => (at > 0 ? word.toLowerCase() : word)).join(" and ") || "Left alone";
}

/** Names a single reacter, so that a mistyped key is noticed. */
function describeIfSingle([first, ...others]: readonly Reacter[]): TemplateResult | undefined {
  if (!first || others.length > 0) return undefined;
  const known = first.registered
    ? `has ${counted(first.tally?.count ?? 0, "reaction")}`
    : "is not registered, so check the key";
  return html`<strong>${refText(first)}</strong> ${known}.`;
}

/** A button for each action that would change any of them. */
export function moderationButtons(api: Api, reacters: readonly Reacter[]): TemplateResult[] {
  return ACTIONS.flatMap(({ verb, done, flag, to, text }) => {
    const whom = counted(reacters.length, "reacter");
    const ask = (): void =>
      confirm(api, {
        title: `${verb} ${whom}?`,
        text: html`${describeIfSingle(reacters)} ${text} You can undo this from the record.`,
        verb,
        withReason: true,
        act: ({ reason }) => moderate(api, `${done} ${whom}.`, reacters.map(bareRef), { [flag]: to, reason }),
      });
    return reacters.some((reacter) => reacter[flag] !== to)
      ? html`<button class=${to ? "danger" : ""} @click=${ask}>${verb}</button>`
      : [];
  });
}
