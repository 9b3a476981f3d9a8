/** Saves a reaction type, unless stored reactions would break its new rules. */
import { PlauditError, quoted } from "../domain/errors.js";
import {
  applyTypeInput,
  toHundredths,
  type ReactionType,
  type ReactionTypeInput,
} from "../domain/reaction-types.js";
import type { Transaction } from "../storage/database.js";
import type { Layout } from "../storage/layout.js";
import { isIn, sql, type Sql } from "../storage/sql.js";
import { finishReweighing } from "./recount.js";
import type { Writer } from "./writer.js";

/** A rule that the stored reactions must meet: `breach` selects those that do not. */
interface Requirement {
  readonly breach: Sql;
  readonly message: string;
}

function anyReaction({ tables }: Layout, type: ReactionType): Sql {
  return sql`SELECT 1 FROM ${tables.reactions} x WHERE x.type_id = ${type.id}`;
}

export function* requirements(
  layout: Layout,
  before: ReactionType,
  after: ReactionType,
  peers: readonly ReactionType[],
): Generator<Requirement> {
  const { reactions, reactants } = layout.tables;
  const name = quoted(after.name);
  if (after.minRate > before.minRate || after.maxRate < before.maxRate) {
    yield {
      breach: sql`${anyReaction(layout, after)}
        AND x.rate_hundredths NOT BETWEEN ${toHundredths(after.minRate)} AND ${toHundredths(after.maxRate)}`,
      message: `${name} has reactions outside ${after.minRate} to ${after.maxRate}. Keep a range that covers them.`,
    };
  }
  const allowed = after.reactantTypes;
  if (allowed && !before.reactantTypes?.every((type) => allowed.includes(type))) {
    yield {
      breach: sql`SELECT 1 FROM ${reactions} x JOIN ${reactants} r ON r.id = x.reactant_id
        WHERE x.type_id = ${after.id} AND NOT (${isIn(sql`r.type`, allowed)})`,
      message: `${name} has reactions on reactant types that the new list leaves out. Keep those in the list.`,
    };
  }
  if (after.exclusiveGroup !== before.exclusiveGroup && peers.length > 0) {
    yield {
      breach: sql`SELECT 1 FROM ${reactions} x JOIN ${reactions} y
        ON y.reacter_id = x.reacter_id AND y.reactant_id = x.reactant_id
        WHERE x.type_id = ${after.id} AND ${isIn(
          sql`y.type_id`,
          peers.map(({ id }) => id),
        )}`,
      message: `Some reacters gave both ${name} and another type of that exclusive group. Remove one of each pair first.`,
    };
  }
  for (const type of [before, ...peers]) {
    if (type.publicReacters || !after.publicReacters) continue;
    yield {
      breach: anyReaction(layout, type),
      message: `${quoted(type.name)} has reactions that were given in private. Add a new type with public reacters instead.`,
    };
  }
}

/** An exclusive group shares one publicReacters: a type that joins takes it, and a member changes it for all. */
function joinGroup(input: ReactionTypeInput, type: ReactionType, peer: ReactionType): ReactionType {
  if (input.publicReacters === undefined || type.publicReacters === peer.publicReacters) {
    return { ...type, publicReacters: peer.publicReacters };
  }
  throw new PlauditError(
    "CONFLICT",
    `The types of one exclusive group share publicReacters, and that of ${quoted(peer.name)} is ` +
      `${peer.publicReacters}. Give the same, or leave it out.`,
  );
}

async function finds(transaction: Transaction, select: Sql): Promise<boolean> {
  return (await transaction.query(sql`${select} LIMIT 1`)).length > 0;
}

export async function saveReactionType(writer: Writer, input: ReactionTypeInput): Promise<ReactionType> {
  const { store } = writer;
  const saved = await writer.task([], async (ledger, transaction) => {
    const { all } = ledger.catalog;
    const before = ledger.catalog.find(input.name);
    let type = applyTypeInput(before?.id ?? (all.at(-1)?.id ?? 0) + 1, input, before);
    const { id, exclusiveGroup } = type;
    const peers = all.filter(
      (other) => other.id !== id && exclusiveGroup && other.exclusiveGroup === exclusiveGroup,
    );
    if (peers[0] && exclusiveGroup !== before?.exclusiveGroup) type = joinGroup(input, type, peers[0]);
    if (JSON.stringify(type) === JSON.stringify(before)) return type;

    if (before) {
      for (const { breach, message } of requirements(store.layout, before, type, peers)) {
        if (await finds(transaction, breach)) throw new PlauditError("CONFLICT", message);
      }
      const weighsAnew = type.mass !== before.mass || type.countsAsVote !== before.countsAsVote;
      if (weighsAnew && (await finds(transaction, anyReaction(store.layout, type))))
        ledger.state.reweighAfter = 0;
    }
    const { publicReacters } = type;
    for (const changed of [type, ...peers])
      ledger.changeTypes(store.saveType({ ...changed, publicReacters }));
    return type;
  });
  await finishReweighing(writer);
  return saved;
}
