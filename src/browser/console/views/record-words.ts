/** What an entry of the record did, in words. */
import { html } from "lit";
import { counted, instant, refLink, userText, type Ref } from "../format.js";
import type { RecordQuery } from "../schema-types.js";
import { describeFlags } from "./moderation.js";
import { SETTING_LABELS } from "./type-fields.js";

export type Entry = RecordQuery["page"]["nodes"][number];
type Value = string | number | boolean | readonly string[] | null;
type Change = Readonly<Record<string, { readonly before: Value; readonly after: Value }>>;

const TITLES = {
  SET_INFLUENCE: "Changed an influence",
  MERGE_REACTERS: "Merged two reacters",
  MERGE_REACTANTS: "Merged two reactants",
  DELETE_REACTER: "Erased a reacter",
  DELETE_REACTANT: "Deleted a reactant",
  DELETE_REACTION_TYPE: "Deleted a reaction type",
  SAVE_REACTION_TYPE: "Saved a reaction type",
  SAVE_FORMULA: "Saved a formula",
  DELETE_FORMULA: "Deleted a formula",
  OVERRIDE_RULES: "Overrode a rule",
};
const LABELS: Readonly<Record<string, string>> = {
  ...SETTING_LABELS,
  name: "Name",
  expression: "Formula",
  description: "Description",
  influence: "Influence",
  closesAt: "Closing time",
  revealsAt: "Reveal time",
  createdAt: "Creation time",
  group: "Group",
  tags: "Tags",
};
const REFUSALS: Readonly<Record<string, string>> = {
  BANNED: "the reacter was banned",
  BUDGET_EXCEEDED: "it was over the budget",
  CLOSED: "the reactant was closed",
  FORBIDDEN: "it was on their own reactant",
  NOT_REGISTERED: "it was not registered",
};

/** An undo's own entry lists only what it changed. */
function undoTitle(entry: Entry): string {
  const whom = counted(entry.reacters.length, "reacter");
  if (entry.change) return "Undid a change of influence";
  if ((entry.banned ?? entry.discounted) !== null)
    return `Undo: ${describeFlags(entry).toLowerCase()} ${whom}`;
  return entry.reacters.length > 0
    ? `Undo: restored some reactions of ${whom}`
    : "An undo that changed nobody";
}

export function titleOf(entry: Entry): string {
  const { action, reacters, reactants } = entry;
  const whom = counted(reacters.length, "reacter");
  if (action === "MODERATE_REACTERS") return `${describeFlags(entry)} ${whom}`;
  if (action === "DISCOUNT_REACTIONS") return `Discounted some reactions of ${whom}`;
  if (action === "MERGE_REACTERS" && reacters[0]?.reacter?.type === "Guest")
    return "Merged a guest into an account";
  if (action === "EDIT_REACTANTS") return `Edited ${counted(reactants.length, "reactant")}`;
  return action === "UNDO" ? undoTitle(entry) : TITLES[action];
}

/** Empty for none. */
function valueText(field: string, value: Value): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string" && field.endsWith("At")) return instant(value);
  return [value ?? []].flat().join(", ");
}

/** The record does not tell a missing owner from one who is gone. */
const ownerLink = (owner: unknown): unknown =>
  owner
    ? refLink("reacter", owner as Ref)
    : html`<span class="soft">nobody (or somebody since erased or merged)</span>`;

export function changesOf({ action, change, banned, discounted }: Entry): unknown[] {
  if (action === "MERGE_REACTERS")
    return [banned && "The ban was passed on", discounted && "The discount was passed on"].filter(Boolean);
  return Object.entries((change ?? {}) as Change).map(([field, { before, after }]) => {
    if (field === "owner") return html`Owner: from ${ownerLink(before)} to ${ownerLink(after)}`;
    if (field === "hidden") return after ? "Hidden" : "Shown again";
    if (field === "refusals")
      return `It would have been refused: ${(before as string[]).map((code) => REFUSALS[code] ?? code).join("; ")}`;
    const label = LABELS[field] ?? field;
    const [old, now] = [valueText(field, before), valueText(field, after)];
    if (action === "DELETE_FORMULA") return html`${label}: ${userText(old)}`;
    if (!now) return html`${label}: removed, was ${userText(old)}`;
    if (!old || old === now) return html`${label}: ${userText(now)}`;
    return html`${label}: from <strong>${userText(old)}</strong> to <strong>${userText(now)}</strong>`;
  });
}
