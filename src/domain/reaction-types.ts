import { badInput, checkFlag, PlauditError, quoted } from "./errors.js";
import type { SavedFormula } from "./formula/saved.js";
import { checkName, MAX_NAME_LENGTH } from "./refs.js";

export interface ReactionType {
  readonly id: number;
  readonly name: string;
  readonly mass: number;
  readonly countsAsVote: boolean;
  /** The reactant types that accept it; null for all. */
  readonly reactantTypes: readonly string[] | null;
  readonly minRate: number;
  readonly maxRate: number;
  /** A rate must be `minRate` plus a whole number of these; null for any rate in the range. */
  readonly rateStep: number | null;
  readonly exclusiveGroup: string | null;
  readonly publicReacters: boolean;
  /** Whether an owner may give it to their own reactant. */
  readonly allowOwn: boolean;
  /** The most that one reacter's rates may add up to on a group's open reactants; null for no limit. */
  readonly budget: number | null;
}

/** An omitted field keeps its value; null puts it back to its default. */
export type ReactionTypeInput = {
  name: string;
  /** Refuses with CONFLICT if a type has the name already. */
  onlyIfNew?: boolean | null;
} & {
  [Field in Exclude<keyof ReactionType, "id" | "name">]?: ReactionType[Field] | null;
};

/** Rates are stored and summed as whole hundredths, so that sums are exact. */
export function toHundredths(rate: number): number {
  // Through decimal text, because 1.005 * 100 is just below 100.5 in binary.
  return Number.isInteger(rate) ? rate * 100 : Math.round(Number((rate * 100).toPrecision(14)));
}

/**
 * The form in which names are compared. It ignores letter case, Unicode composition and the emoji variation selector.
 */
export function matchName(name: string): string {
  return name.replaceAll("\uFE0F", "").normalize("NFD").toLowerCase().toUpperCase().toLowerCase().normalize();
}

export function nameTaken(what: string, name: string): PlauditError {
  return new PlauditError(
    "CONFLICT",
    `There is a ${what} ${quoted(name)} already. Choose another name, or change that one.`,
  );
}

/** Which way a reaction of this type votes, if it is a vote. */
export function voteOf({ countsAsVote, mass }: ReactionType): "up" | "down" | undefined {
  if (!countsAsVote || mass === 0) return undefined;
  return mass > 0 ? "up" : "down";
}

export function accepts(type: ReactionType, reactantType: string): boolean {
  return type.reactantTypes === null || type.reactantTypes.includes(reactantType);
}

export function checkAccepts(type: ReactionType, reactantType: string): void {
  if (accepts(type, reactantType)) return;
  throw badInput(
    `${quoted(type.name)} applies to ${type.reactantTypes?.map(quoted).join(", ")}, not to ${quoted(reactantType)}. ` +
      "Change its reactantTypes with saveReactionType.",
  );
}

type Scale = Pick<ReactionType, "minRate" | "maxRate" | "rateStep">;

/** Such as "1 to 5 in steps of 0.5". */
export function describeRates({ minRate, maxRate, rateStep }: Scale): string {
  return `${minRate} to ${maxRate}${rateStep === null ? "" : ` in steps of ${rateStep}`}`;
}

/** Compared in whole hundredths, because in binary 0.3 is no multiple of 0.1. */
export function isOnStep({ minRate, rateStep }: Scale, rate: number): boolean {
  return rateStep === null || (toHundredths(rate) - toHundredths(minRate)) % toHundredths(rateStep) === 0;
}

/** The rate in hundredths, if it lies in the type's range and on its step. */
export function checkRate(type: ReactionType, rate: number): number {
  if (!Number.isFinite(rate)) throw badInput("The rate must be a finite number.");
  const hundredths = toHundredths(rate);
  if (hundredths / 100 >= type.minRate && hundredths / 100 <= type.maxRate && isOnStep(type, rate))
    return hundredths;
  throw new PlauditError(
    "RATE_OUT_OF_RANGE",
    `Rate ${rate} is outside ${describeRates(type)}, the range of ${quoted(type.name)}. ` +
      "Change the range with saveReactionType.",
  );
}

/** Whether a reaction of type `a` leaves no room for one of type `b` from the same reacter. */
export function excludes(a: ReactionType, b: ReactionType): boolean {
  return a.id === b.id || (a.exclusiveGroup !== null && a.exclusiveGroup === b.exclusiveGroup);
}

function checkBound(rate: number, field: string): number {
  const rounded = toHundredths(rate) / 100;
  if (rounded >= 0.01 && rounded <= 99.99) return rounded;
  throw badInput(`${field} is ${rate}. Give a rate from 0.01 to 99.99.`);
}

/** A step is never rounded: 0.125 would become 0.13, and refuse the very rates that were meant. */
function checkStep(rateStep: number, minRate: number, maxRate: number): number {
  const rounded = toHundredths(rateStep) / 100;
  if (
    typeof rateStep !== "number" ||
    !(rounded >= 0.01 && rounded <= 99.99) ||
    Math.abs(rounded - rateStep) > 1e-9
  )
    throw badInput(
      `rateStep is ${rateStep}. Give 0.01 to 99.99 with at most two decimals, or null for any rate.`,
    );
  if (isOnStep({ minRate, maxRate, rateStep }, maxRate)) return rounded;
  throw badInput(
    `Steps of ${rounded} from minRate ${minRate} miss maxRate ${maxRate}. Change rateStep or the range.`,
  );
}

const MAX_BUDGET = 1e9;

function checkBudget(budget: number): number {
  if (typeof budget === "number" && (budget === 0 || budget >= 0.01) && budget <= MAX_BUDGET)
    return toHundredths(budget) / 100;
  throw badInput(`budget is ${budget}. Give 0, a number from 0.01 to ${MAX_BUDGET}, or null for no limit.`);
}

/** The type that results from saving `input` over `current`, or as a new type with the given id. */
export function applyTypeInput(id: number, input: ReactionTypeInput, current?: ReactionType): ReactionType {
  const given = <Field extends keyof ReactionTypeInput & keyof ReactionType>(
    field: Field,
  ): ReactionTypeInput[Field] | undefined => (input[field] === undefined ? current?.[field] : input[field]);

  if (checkFlag(input.onlyIfNew, "onlyIfNew") && current) throw nameTaken("reaction type", current.name);
  const name = current?.name ?? checkName(input.name, "reaction type name");
  if (matchName(name) === "") throw badInput("The reaction type name has no visible character. Give it one.");
  const mass = given("mass") ?? 0;
  if (!Number.isInteger(mass) || mass < -128 || mass > 127) {
    throw badInput(`mass is ${mass}. Give a whole number from -128 to 127.`);
  }
  const minRate = checkBound(given("minRate") ?? 1, "minRate");
  const maxRate = checkBound(given("maxRate") ?? 1, "maxRate");
  if (minRate > maxRate) throw badInput(`minRate ${minRate} is above maxRate ${maxRate}. Set both.`);
  const rateStep = given("rateStep") ?? null;
  const reactantTypes = given("reactantTypes")?.map((type) => checkName(type, "reactant type"));
  if (reactantTypes?.length === 0) throw badInput("reactantTypes is empty. Name some, or give null for all.");
  const exclusiveGroup = given("exclusiveGroup") ?? null;
  const budget = given("budget") ?? null;

  return {
    id,
    name,
    mass,
    countsAsVote: checkFlag(given("countsAsVote"), "countsAsVote") ?? minRate === maxRate,
    reactantTypes: reactantTypes ? [...new Set(reactantTypes)] : null,
    minRate,
    maxRate,
    rateStep: rateStep === null ? null : checkStep(rateStep, minRate, maxRate),
    exclusiveGroup: exclusiveGroup === null ? null : checkName(exclusiveGroup, "exclusive group"),
    publicReacters: checkFlag(given("publicReacters"), "publicReacters") ?? false,
    allowOwn: checkFlag(given("allowOwn"), "allowOwn") ?? true,
    budget: budget === null ? null : checkBudget(budget),
  };
}

/** A store's reaction types and saved formulas as they stood at one version. */
export class Catalog {
  /** The ids of the types whose reacters everybody may see, and of the others. */
  readonly publicIds: readonly number[];
  readonly privateIds: readonly number[];
  readonly hasBudgets: boolean;
  private readonly byId: Map<number, ReactionType>;
  private readonly byName = new Map<string, ReactionType>();

  constructor(
    readonly version: number,
    readonly all: readonly ReactionType[],
    readonly formulas: readonly SavedFormula[] = [],
    /** Whether any type has ever had public reacters. */
    readonly hadPublicType = false,
  ) {
    this.publicIds = all.flatMap(({ id, publicReacters }) => (publicReacters ? id : []));
    this.privateIds = all.flatMap(({ id, publicReacters }) => (publicReacters ? [] : id));
    this.hasBudgets = all.some(({ budget }) => budget !== null);
    this.byId = new Map(all.map((type) => [type.id, type]));
    for (const type of all) this.byName.set(matchName(type.name), type).set(type.name, type);
  }

  withId(id: number): ReactionType | undefined {
    return this.byId.get(id);
  }

  /** Like `find`, but a malformed name gives undefined instead of an error. */
  match(name: string): ReactionType | undefined {
    return (
      this.byName.get(name) ??
      (name.length > 4 * MAX_NAME_LENGTH ? undefined : this.byName.get(matchName(name)))
    );
  }

  find(name: string): ReactionType | undefined {
    return this.byName.get(name) ?? this.match(checkName(name, "reaction type name"));
  }

  named(name: string): ReactionType {
    const type = this.find(name);
    if (type) return type;
    throw new PlauditError(
      "UNKNOWN_REACTION_TYPE",
      `There is no reaction type ${quoted(name)}. List them with reactionTypes, or add it with saveReactionType.`,
    );
  }
}

/** The setting `auth.privateReactions`. */
export type PrivacySetting = "anonymous" | "counts" | undefined;

/**
 * Whether outsiders see nothing of private reactions but their counts. Unless the setting decides, they do once there
 * has been a public type, because the name on a public reaction would give away the private one that follows it.
 */
export function showsCountsOnly(
  setting: PrivacySetting,
  { hadPublicType }: Pick<Catalog, "hadPublicType">,
): boolean {
  return setting === undefined ? hadPublicType : setting === "counts";
}
