/** A reaction type's settings as a form holds them: as text. */
import { numberProblem, splitList } from "../fields.js";
import type { Form } from "../form.js";
import type { ReactionTypesQuery } from "../schema-types.js";

export type StoredType = ReactionTypesQuery["reactionTypes"][number];
export type TypeSettings = Omit<StoredType, "name" | "reactionCount">;
export type Setting = keyof TypeSettings;

export const SETTING_LABELS: Record<Setting, string> = {
  mass: "Mass",
  minRate: "Lowest rate",
  maxRate: "Highest rate",
  rateStep: "Rate step",
  budget: "Budget",
  exclusiveGroup: "Exclusive group",
  reactantTypes: "Reactant types",
  countsAsVote: "Counts as a vote",
  publicReacters: "Who gave it is public",
  allowOwn: "Owners may give it to their own",
};

const optionalNumber = (text: string): number | null => (text.trim() ? Number(text) : null);
const isTrue = (text: string): boolean => text === "true";

const PARSERS: { [Name in Setting]: (text: string) => TypeSettings[Name] } = {
  mass: Number,
  minRate: Number,
  maxRate: Number,
  rateStep: optionalNumber,
  budget: optionalNumber,
  exclusiveGroup: (text) => text.trim() || null,
  reactantTypes: (text) => (splitList(text).length > 0 ? splitList(text) : null),
  countsAsVote: isTrue,
  publicReacters: isTrue,
  allowOwn: isTrue,
};

/** What the API gives a new type. `countsAsVote` depends on the rates. */
const DEFAULTS = {
  mass: 0,
  minRate: 1,
  maxRate: 1,
  rateStep: null,
  budget: null,
  exclusiveGroup: null,
  reactantTypes: null,
  publicReacters: false,
  allowOwn: true,
};

export const PRESETS = {
  Stars: { name: "Star", mass: "0", minRate: "1", maxRate: "5", rateStep: "1" },
  Claps: { name: "Clap", mass: "1", minRate: "1", maxRate: "50", rateStep: "1" },
  Votes: { name: "Vote", mass: "1", minRate: "1", maxRate: "3", rateStep: "1" },
  Emoji: { name: "🎉", mass: "0", minRate: "1", maxRate: "1", rateStep: undefined },
};

/** Only the settings that were edited, so that saving keeps the API's defaults and undoes nobody else's change. */
export function editedSettings(typed: Form["typed"], stored: StoredType | undefined): Partial<TypeSettings> {
  const edited = (Object.keys(PARSERS) as Setting[]).flatMap((name) => {
    const text = typed[name];
    if (text === undefined) return [];
    const value = PARSERS[name](text);
    return stored && JSON.stringify(value) === JSON.stringify(stored[name]) ? [] : [[name, value] as const];
  });
  return Object.fromEntries(edited);
}

/** The settings that saving would leave. */
export function resultingSettings(
  edited: Partial<TypeSettings>,
  stored: StoredType | undefined,
): TypeSettings {
  const settings = { ...DEFAULTS, ...stored, ...edited };
  return { countsAsVote: settings.minRate === settings.maxRate, ...settings };
}

export function problemsIn(
  typed: Form["typed"],
  { minRate, maxRate }: TypeSettings,
): Partial<Record<Setting, string>> {
  const check = (text: string | undefined, range: Parameters<typeof numberProblem>[1]) =>
    text === undefined ? undefined : numberProblem(text, range);
  const rates = { min: 0.01, max: 99.99 };
  return {
    mass: check(typed.mass, { min: -128, max: 127, isWhole: true }),
    minRate: check(typed.minRate, rates),
    maxRate: check(typed.maxRate, rates) ?? (maxRate < minRate ? "It is below the lowest rate." : undefined),
    rateStep: check(typed.rateStep?.trim() || undefined, rates),
    budget: check(typed.budget?.trim() || undefined, { min: 0, max: 1e9 }),
  };
}
