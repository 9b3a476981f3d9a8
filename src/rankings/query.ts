/** What a caller says to name a ranking, and the checks that need no store. */
import type { Limits } from "../config/config.js";
import { checkScopeSize, checkSize } from "../config/limits.js";
import { badInput, checkFlag, PlauditError } from "../domain/errors.js";
import { ORDERS, type Order, type Prior, type RankOrder } from "../domain/orders.js";
import {
  checkGroup,
  checkName,
  checkSeed,
  checkTag,
  reacterRef,
  type GivenReacter,
  type Ref,
} from "../domain/refs.js";
import { checkScope, type DiscountScope, type Scope } from "../domain/scoped-discounts.js";
import { PERIOD_MS, type Period } from "../domain/time.js";
import { CALENDAR_UNITS, type CalendarUnit } from "./seasons.js";

/** Every field that is given must match. */
export interface RankingWhere {
  /** In any of these groups. Not with `group`. */
  groups?: readonly string[] | null;
  keys?: readonly string[] | null;
  /** Has any of these tags. */
  tags?: readonly string[] | null;
  /** Has none of these tags. */
  notTags?: readonly string[] | null;
  owner?: GivenReacter | null;
  /** Owned by none of these, such as the authors whom a reader has blocked. */
  notOwners?: readonly GivenReacter[] | null;
  /** True: only those that still take reactions. False: only closed ones. */
  open?: boolean | null;
  createdWithin?: Period | null;
  /** At or after. */
  createdSince?: Date | null;
  /** Before. */
  createdUntil?: Date | null;
  /** Has at least this many reactions in the period or season, and of `reactionType` if that is given. */
  minCount?: number | null;
}

export interface RankingInput {
  /** The reactants' type. */
  type: string;
  /** Omitted: every reactant of the type. */
  group?: string | null;
  /** Default: BEST, and WEIGHT for owners and karma. */
  by?: RankOrder | null;
  /** A saved formula's name, in place of `by`. */
  formula?: string | null;
  /** A formula's text, in place of `by`. */
  expression?: string | null;
  reactionType?: string | null;
  period?: Period | null;
  /** `back` is 0 for the one under way, and 1 for the one before it. Not with `period`. */
  season?: { unit: CalendarUnit; back?: number | null } | null;
  where?: RankingWhere | null;
  prior?: { weight?: number | null; mean?: number | null } | null;
  /** Fixes `random()`, and so RANDOM. Omitted: they change daily. */
  seed?: string | null;
  /** The ranking as it would be if these reacters were discounted. */
  without?: readonly GivenReacter[] | null;
  /** Narrows `without` to the reactions in this scope. */
  withoutOnly?: DiscountScope | null;
}

/** A RankingWhere that has been checked. Its lists are sorted, so that equal ones are alike. */
export interface Conditions {
  readonly groups?: readonly string[];
  readonly keys?: readonly string[];
  readonly tags?: readonly string[];
  readonly notTags?: readonly string[];
  readonly owner?: Ref;
  readonly notOwners?: readonly Ref[];
  readonly open?: boolean;
  readonly createdWithin?: Period;
  readonly createdSince?: number;
  readonly createdUntil?: number;
  readonly minCount?: number;
}

/** A RankingInput that has been checked. With `formula` or `expression`, `by` and `order` do not apply. */
export interface RankingQuery {
  readonly type: string;
  readonly group: string | null;
  readonly by: RankOrder;
  readonly order: Order;
  readonly formula: string | null;
  readonly expression: string | null;
  readonly reactionType: string | null;
  readonly period: Period | null;
  readonly season: { readonly unit: CalendarUnit; readonly back: number } | null;
  readonly where: Conditions;
  readonly prior: Partial<Prior>;
  readonly seed: string | null;
  readonly without: readonly Ref[];
  readonly withoutOnly: Scope | null;
}

/** For one read of many groups: how many it may name, and how many rows their pages may have in all. */
export const [MAX_GROUPS, MAX_GROUP_ROWS] = [250, 2000];
const MAX_PRIOR_WEIGHT = 1e9;
const MAX_SEASONS_BACK = 400;

function checkPriorValue(value: number | null | undefined, field: string, max: number): number | undefined {
  if (value === null || value === undefined) return undefined;
  if (typeof value === "number" && value >= 0 && value <= max) return value;
  throw badInput(`prior.${field} is ${value}. Give a number from 0 to ${max}.`);
}

function checkPeriod(period: Period): Period {
  if (Object.hasOwn(PERIOD_MS, period)) return period;
  throw badInput(`The period must be one of ${Object.keys(PERIOD_MS).join(", ")}.`);
}

function checkSeason({ unit, back: given }: NonNullable<RankingInput["season"]>): RankingQuery["season"] {
  const back = given ?? 0;
  if (!CALENDAR_UNITS.includes(unit))
    throw badInput(`season.unit must be one of ${CALENDAR_UNITS.join(", ")}.`);
  if (Number.isInteger(back) && back >= 0 && back <= MAX_SEASONS_BACK) return { unit, back };
  throw badInput(`season.back is ${back}. Give a whole number from 0 to ${MAX_SEASONS_BACK}.`);
}

function checkWhere(where: RankingWhere): Conditions {
  const ifGiven = <Field extends keyof RankingWhere, Checked>(
    field: Field,
    check: (value: NonNullable<RankingWhere[Field]>) => Checked,
  ): Checked | undefined => {
    const value = where[field];
    return value === undefined || value === null ? undefined : check(value);
  };
  const list = (field: "groups" | "keys" | "tags" | "notTags", check: (text: string) => string) =>
    ifGiven(field, (texts) => {
      if (!Array.isArray(texts)) throw badInput(`where.${field} must be a list.`);
      return [...new Set(texts.map(check))].sort();
    });
  const time = (field: "createdSince" | "createdUntil") =>
    ifGiven(field, (date) => {
      if (date instanceof Date && !Number.isNaN(date.getTime())) return date.getTime();
      throw badInput(`where.${field} is not a valid date.`);
    });
  return {
    groups: list("groups", checkGroup),
    keys: list("keys", (key) => key),
    tags: list("tags", checkTag),
    notTags: list("notTags", checkTag),
    owner: ifGiven("owner", reacterRef),
    notOwners: ifGiven("notOwners", (owners) => {
      if (!Array.isArray(owners)) throw badInput("where.notOwners must be a list of reacters.");
      return owners.length > 0 ? owners.map(reacterRef) : undefined;
    }),
    open: checkFlag(where.open, "where.open") ?? undefined,
    createdWithin: ifGiven("createdWithin", checkPeriod),
    createdSince: time("createdSince"),
    createdUntil: time("createdUntil"),
    minCount: ifGiven("minCount", (count) => {
      if (Number.isInteger(count) && count >= 0) return count;
      throw badInput(`where.minCount is ${count}. Give a whole number from 0.`);
    }),
  };
}

function checkScoring(input: RankingInput, by: RankOrder): Order {
  const { formula = null, expression = null, reactionType = null, prior } = input;
  if (!Object.hasOwn(ORDERS, by))
    throw badInput(`The order must be one of ${Object.keys(ORDERS).join(", ")}.`);
  const order: Order = ORDERS[by];
  if (formula !== null && expression !== null)
    throw badInput("formula and expression both say how to score. Give only one.");
  if (formula !== null || expression !== null) {
    const other = input.by ? "by" : reactionType !== null ? "reactionType" : prior && "prior";
    if (other)
      throw badInput(
        `${other} does not apply with ${formula === null ? "an expression" : "a formula"}. Leave it out.`,
      );
  }
  if (order.reactionType === "required" && reactionType === null) {
    throw badInput(`${by} ranks by the rates of one reaction type. Name it with reactionType.`);
  }
  if (order.reactionType === "refused" && reactionType !== null) {
    throw badInput(`reactionType does not apply to ${by}. Leave it out, or choose another order.`);
  }
  if (prior && !order.prior)
    throw badInput(`prior does not apply to ${by}. Leave it out, or rank by BAYESIAN or BAYESIAN_RATE.`);
  return order;
}

/** Owners are ranked by WEIGHT if no order is named, since a sum of BEST scores would reward posting a lot. */
export function checkOwnerRanking(input: RankingInput): RankingQuery {
  return checkRanking(input, "WEIGHT");
}

export function checkRanking(input: RankingInput, defaultOrder: RankOrder = "BEST"): RankingQuery {
  const {
    group = null,
    formula = null,
    expression = null,
    reactionType = null,
    period = null,
    seed = null,
    season,
    where,
    prior,
  } = input;
  const by = input.by ?? defaultOrder;
  const order = checkScoring(input, by);
  const without = input.without ?? [];
  if (!Array.isArray(without)) throw badInput("without must be a list of reacters.");
  if (input.withoutOnly && !input.without)
    throw badInput("withoutOnly narrows without. Name the reacters there, or leave it out.");
  if (period !== null && season)
    throw badInput("period and season both say which reactions count. Give only one.");
  if (group !== null && where?.groups)
    throw badInput("group and where.groups both say who is ranked. Give only one.");
  return {
    type: checkName(input.type, "reactant type"),
    group: group === null ? null : checkGroup(group),
    by,
    order,
    formula: formula === null ? null : checkName(formula, "formula name"),
    expression,
    reactionType: reactionType === null ? null : checkName(reactionType, "reaction type name"),
    period: period === null ? null : checkPeriod(period),
    season: season ? checkSeason(season) : null,
    where: where ? checkWhere(where) : {},
    prior: {
      weight: checkPriorValue(prior?.weight, "weight", MAX_PRIOR_WEIGHT),
      mean: checkPriorValue(prior?.mean, "mean", by === "BAYESIAN" ? 1 : 99.99),
    },
    seed: seed === null ? null : checkSeed(seed),
    without: without.map(reacterRef),
    withoutOnly: input.withoutOnly ? checkScope(input.withoutOnly, "withoutOnly") : null,
  };
}

/** Checks a read of many groups, and gives the query that they share. */
export function checkGroupRankings(of: RankingInput, groups: readonly string[]): RankingQuery {
  const query = checkRanking(of);
  if (query.group !== null || query.where.groups)
    throw badInput("groups says who is ranked. Leave out group and where.groups.");
  if (!Array.isArray(groups)) throw badInput("groups must be a list.");
  if (groups.length > MAX_GROUPS) {
    throw new PlauditError(
      "LIMIT_EXCEEDED",
      `\`groups\` names ${groups.length}, and one read takes ${MAX_GROUPS}. Split the request.`,
    );
  }
  groups.forEach(checkGroup);
  return query;
}

export function isNarrowed(where: Conditions): boolean {
  return Object.values(where).some((value) => value !== undefined);
}

/** Whether it is one of the endless variants of a ranking, as opposed to the few that an order and a period make. */
export function isCustomized({ where, without, prior, season, expression }: RankingQuery): boolean {
  const hasPrior = (prior.weight ?? prior.mean) !== undefined;
  return isNarrowed(where) || without.length > 0 || hasPrior || Boolean(season?.back) || expression !== null;
}

/** Refuses a page that is too long, or a list in its request that is. */
export function checkSizes(
  limits: Limits,
  {
    of,
    first = 0,
    filter,
  }: { of: RankingInput; first?: number; filter?: { keys?: readonly string[] | null } | null },
): void {
  checkSize(limits, "`first`", first, "maxPageSize");
  checkSize(limits, "`filter.keys`", filter?.keys?.length ?? 0, "maxPageSize");
  for (const field of ["groups", "keys", "tags", "notTags"] as const)
    checkSize(limits, `\`where.${field}\``, of.where?.[field]?.length ?? 0, "maxPageSize");
  checkSize(limits, "`where.notOwners`", of.where?.notOwners?.length ?? 0, "maxBatchSize");
  checkSize(limits, "`without`", of.without?.length ?? 0, "maxBatchSize");
  checkScopeSize(limits, "withoutOnly", of.withoutOnly);
}
