/** What the stored reactions must be like for a reaction type to take new rules. */
import { quoted } from "../../domain/errors.js";
import { toHundredths, type ReactionType } from "../../domain/reaction-types.js";
import type { Queryable } from "../../database/database.js";
import type { Layout } from "../../storage/layout.js";
import { isIn, sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";

export interface Requirement {
  /** The type whose reactions are looked at. */
  readonly typeId: number;
  /** Other types, a new reaction of which can break it too. */
  readonly rivalIds?: readonly number[];
  /** True of a reaction `x` that breaks it. */
  readonly breach: Sql;
  readonly message: string;
}

export function narrowsReactantTypes(
  before: ReactionType,
  { reactantTypes: allowed }: ReactionType,
): boolean {
  return allowed !== null && !before.reactantTypes?.every((type) => allowed.includes(type));
}

/** `peers` are the other types of the exclusive group that it will be in. */
export function* requirements(
  { tables }: Layout,
  before: ReactionType,
  after: ReactionType,
  peers: readonly ReactionType[],
): Generator<Requirement> {
  const [typeId, name] = [after.id, quoted(after.name)];
  if (after.minRate > before.minRate || after.maxRate < before.maxRate) {
    yield {
      typeId,
      breach: sql`x.rate_hundredths NOT BETWEEN ${toHundredths(after.minRate)} AND ${toHundredths(after.maxRate)}`,
      message: `${name} has reactions outside ${after.minRate} to ${after.maxRate}. Keep a range that covers them.`,
    };
  }
  if (after.rateStep !== null && (after.rateStep !== before.rateStep || after.minRate !== before.minRate)) {
    yield {
      typeId,
      breach: sql`(x.rate_hundredths - ${toHundredths(after.minRate)}) % ${toHundredths(after.rateStep)} <> 0`,
      message: `${name} has reactions between steps of ${after.rateStep} from ${after.minRate}. Give a rateStep that fits them, or change their rates first.`,
    };
  }
  if (narrowsReactantTypes(before, after)) {
    const allowed = after.reactantTypes ?? [];
    yield {
      typeId,
      breach: sql`NOT EXISTS (SELECT 1 FROM ${tables.reactants} r WHERE r.id = x.reactant_id AND ${isIn(sql`r.type`, allowed)})`,
      message: `${name} has reactions on reactant types that the new list leaves out. Keep those in the list.`,
    };
  }
  if (after.exclusiveGroup !== before.exclusiveGroup && peers.length > 0) {
    const rivalIds = peers.map(({ id }) => id);
    yield {
      typeId,
      rivalIds,
      breach: sql`EXISTS (SELECT 1 FROM ${tables.reactions} y WHERE y.reacter_id = x.reacter_id
        AND y.reactant_id = x.reactant_id AND y.type_id <> x.type_id AND ${isIn(sql`y.type_id + 0`, [typeId, ...rivalIds])})`,
      message: `Some reacters gave both ${name} and another type of that exclusive group. Remove one of each pair first.`,
    };
  }
  for (const type of [before, ...peers]) {
    if (type.publicReacters || !after.publicReacters) continue;
    yield {
      typeId: type.id,
      breach: sql`1 = 1`,
      message: `${quoted(type.name)} has reactions that were given in private. Add a new type with public reacters instead.`,
    };
  }
}

/** The first requirement that a stored reaction breaks. It may read every reaction of a type. */
export function findBreach(
  { layout }: Store,
  from: Queryable,
  all: Iterable<Requirement>,
): Promise<Requirement | undefined> {
  return firstFound(
    from,
    all,
    ({ typeId, breach }) =>
      sql`SELECT 1 FROM ${layout.tables.reactions} x WHERE x.type_id = ${typeId} AND ${breach}`,
  );
}

/** The same among the reactions that the events in `(after, through]` are about. */
export function findNewBreach(
  { layout: { tables }, database: { dialect } }: Store,
  from: Queryable,
  all: Iterable<Requirement>,
  [after, through]: readonly [number, number],
): Promise<Requirement | undefined> {
  return firstFound(
    from,
    all,
    ({ typeId, rivalIds = [], breach }) => sql`SELECT 1 FROM ${tables.events} e
    ${dialect.orderedJoin} ${tables.reactions} x ${dialect.usePrimaryKey} ON x.id = e.reaction_id
    WHERE e.sequence > ${after} AND e.sequence <= ${through} AND ${isIn(sql`x.type_id`, [typeId, ...rivalIds])} AND ${breach}`,
  );
}

async function firstFound(
  from: Queryable,
  all: Iterable<Requirement>,
  select: (requirement: Requirement) => Sql,
): Promise<Requirement | undefined> {
  for (const requirement of all) {
    if ((await from.query(sql`${select(requirement)} LIMIT 1`)).length > 0) return requirement;
  }
  return undefined;
}
