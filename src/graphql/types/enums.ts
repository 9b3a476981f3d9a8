import { registerEnumType } from "type-graphql";
import type { EventKind } from "../../domain/model.js";
import type { ModerationAction as ActionName } from "../../domain/moderation.js";
import { ORDERS } from "../../domain/orders.js";
import type { PatternKind as KindName } from "../../domain/patterns.js";
import type { Period as PeriodName } from "../../domain/time.js";
import type { CalendarUnit as UnitName } from "../../rankings/seasons.js";

function enumOf(name: string, description: string, values: Record<string, string>): Record<string, string> {
  const entries = Object.entries(values);
  const members = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, text]) => [value, { description: text }]));
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}

export const RankOrder = enumOf(
  "RankOrder",
  "How a ranking is scored. Ties go to the older reactant, then to the smaller key.",
  Object.fromEntries(Object.entries(ORDERS).map(([name, { description }]) => [name, description])),
);

export const Period = enumOf("Period", "A rolling window that ends now.", {
  HOUR: "The last hour.",
  DAY: "The last 24 hours.",
  WEEK: "The last 7 days.",
  MONTH: "The last 30 days.",
} satisfies Record<PeriodName, string>);

export const CalendarUnit = enumOf("CalendarUnit", "A stretch of the calendar in the tenant's time zone.", {
  DAY: "From midnight to midnight.",
  WEEK: "From Monday to Sunday.",
  MONTH: "From the first of a month to its last day.",
  YEAR: "From January to December.",
} satisfies Record<UnitName, string>);

export const ReactionEventKind = enumOf("ReactionEventKind", "What happened to a reaction.", {
  ADDED: "It was made.",
  REMOVED: "It was taken back, replaced or deleted.",
  RATE_CHANGED: "It got another rate.",
} satisfies Record<EventKind, string>);

export const StaffRole = enumOf("StaffRole", "What a member of staff may do.", {
  ADMIN: "Everything.",
  MODERATOR: "Read what an admin reads. Ban, discount, hide, close, tag and merge reactants, and undo that.",
});

export const PatternKind = enumOf("PatternKind", "A way of voting that chance does not explain.", {
  SERIAL: "One reacter votes one owner's reactants down, or votes old ones up in a run.",
  RING: "Owners vote for each other.",
  BLOC: "Accounts vote the same way on the same little-known reactants.",
} satisfies Record<KindName, string>);

export const ModerationAction = enumOf("ModerationAction", "What staff did.", {
  MODERATE_REACTERS: "Set or lifted flags.",
  DISCOUNT_REACTIONS: "Discounted some reacters' reactions within a scope.",
  UNDO: "Reversed an earlier entry, whose undoneAt is this one's time.",
  SET_INFLUENCE: "Changed a reacter's influence.",
  MERGE_REACTERS: "Merged two reacters. A claim of a guest is listed only if it passed a flag on.",
  MERGE_REACTANTS: "Merged two reactants.",
  DELETE_REACTER: "Erased a reacter, with or without their reactions.",
  DELETE_REACTANT: "Deleted a reactant.",
  DELETE_REACTION_TYPE: "Deleted a reaction type.",
  EDIT_REACTANTS: "Changed stored reactants, such as by hiding, closing or moving them.",
  SAVE_REACTION_TYPE: "Added or changed a reaction type.",
  SAVE_FORMULA: "Added or changed a formula.",
  DELETE_FORMULA: "Deleted a formula.",
  OVERRIDE_RULES: "Reacted with asUser: false, where a rule would have refused it.",
} satisfies Record<ActionName, string>);
