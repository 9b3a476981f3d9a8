/**
 * Goes through all the reactions of a reactant, a reacter or a type, in steps between which other writes go on.
 * Whoever takes them away removes their holder only in the last step, so a job that was cut short finishes when run again.
 *
 * Their events must not tell outsiders which came together. So the private ones go first, apart from the public
 * ones, and those of each step in an order that tells nothing.
 */
import type { Owner, ReactantRecord, ReacterRecord, ReactionRecord } from "../../domain/model.js";
import type { Transaction } from "../../database/database.js";
import type { CountedReactantRow } from "../../storage/records.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import { allOf, identifier, isIn, sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { adoptReactants, type Need } from "../write/ledger-loading.js";
import type { Announcement, Ledger } from "../write/ledger.js";
import { StepSize } from "../write/step-size.js";
import type { Writer } from "../write/writer.js";

/** For each kind of holder: its column, and an index that lists its reactions in the order of another column. */
const WALKS = {
  reactant: { column: "reactant_id", index: "by_reactant", order: "created_at" },
  reacter: { column: "reacter_id", index: "once", order: "reactant_id" },
  type: { column: "type_id", index: "by_time", order: "created_at" },
} as const;

/** A step looks at this many index entries for each reaction that it has time to take. */
const ENTRIES_PER_REACTION = 20;

export interface Taken {
  readonly reactant: ReactantRecord;
  readonly reaction: ReactionRecord;
}

/** Where a pass over some of the reactions goes on, in its index's order. */
type Place = number | "over";

type Holder = keyof typeof WALKS;

/** One step of a sweep, under the write lock. */
export class SweepStep {
  /** Set once nothing is left for another step. */
  isLast = false;
  readonly isFirst: boolean;
  private place: Place;

  constructor(
    private readonly store: Store,
    readonly ledger: Ledger,
    readonly transaction: Transaction,
    private readonly rows: number,
    previous: SweepStep | undefined,
  ) {
    this.isFirst = previous === undefined;
    this.place = previous?.place ?? Number.MIN_SAFE_INTEGER;
  }

  /** Removes the holder's next reactions, and gives them with their reactants. */
  async take(holder: Holder, id: number, announcement: Announcement): Promise<Taken[]> {
    const taken = await this.adopt(await this.nextToTake(holder, id));
    for (const { reactant, reaction } of taken) this.ledger.removeReaction(reactant, reaction, announcement);
    return taken;
  }

  /** Makes the reacter's next reactions count, or not, as their flag says. */
  async applyDiscount(reacter: ReacterRecord): Promise<void> {
    const rows = await this.pass("reacter", reacter.id, sql`x.is_uncounted <> ${Number(reacter.discounted)}`);
    for (const { reactant, reaction } of await this.adopt(rows))
      this.ledger.updateReaction(reacter, reactant, reaction, {}, "event");
    this.isLast = this.place === "over";
  }

  /** Gives the next reactants that a reacter owns to another, or to nobody. It decides anew whether this is the last step. */
  async handOver({ id }: ReacterRecord, owner: Owner | null): Promise<void> {
    const { store, ledger, transaction, rows: limit } = this;
    const rows = await transaction.query<CountedReactantRow>(
      sql`${store.records.selectReactants(sql`r.owning_reacter_id = ${id}`)} LIMIT ${limit}`,
    );
    adoptReactants(store, ledger, rows);
    for (const { type, reactant_key: key } of rows)
      ledger.saveReactant({ ...ledger.reactant({ type, key })!, owner });
    this.isLast = rows.length < limit;
  }

  /** Puts the reactions and their reactants into the ledger, and gives them in an order that tells nothing. */
  private async adopt(rows: readonly ReactionRow[]): Promise<Taken[]> {
    const { store, ledger, transaction } = this;
    const { records, cipher } = store;
    if (rows.length === 0) return [];
    const reactions = rows
      .map((row) => ({ reaction: records.reaction(row), place: cipher.reactionIds.encrypt(row.id) }))
      .sort((a, b) => (a.place < b.place ? -1 : 1))
      .map(({ reaction }) => reaction);
    const ids = reactions.map(({ reactantId }) => reactantId);
    adoptReactants(
      store,
      ledger,
      await transaction.query<CountedReactantRow>(records.selectReactants(isIn(sql`r.id`, ids))),
    );
    ledger.adoptReactions(reactions);
    const byId = new Map(Array.from(ledger.reactants.stored.values(), (reactant) => [reactant.id, reactant]));
    return reactions.map((reaction) => {
      const reactant = byId.get(reaction.reactantId);
      if (!reactant) throw new Error(`Reaction ${reaction.id} has a reactant that does not exist.`);
      return { reactant, reaction };
    });
  }

  private async nextToTake(holder: Holder, id: number): Promise<ReactionRow[]> {
    const { publicIds, privateIds } = this.ledger.catalog;
    if (holder !== "type" && publicIds.length > 0) {
      const rows = await this.pass(holder, id, isIn(sql`x.type_id`, privateIds));
      if (rows.length > 0 || this.place !== "over") return rows;
    }
    const rows = await this.select<ReactionRow>(holder, id, allOf(), sql`LIMIT ${this.rows}`);
    this.isLast = rows.length < this.rows;
    return rows;
  }

  /** The next reactions that meet the condition. The step must change them so that they no longer do. */
  private async pass(holder: Holder, id: number, condition: Sql): Promise<ReactionRow[]> {
    if (this.place === "over") return [];
    const { rows: limit } = this;
    const { order } = WALKS[holder];
    const column = sql`x.${identifier(order)}`;
    const onward = sql`${column} >= ${this.place}`;
    // Without an end, one step could pass over any number of other reactions.
    const farthest = sql`LIMIT 1 OFFSET ${limit * ENTRIES_PER_REACTION}`;
    const [end] = await this.select<{ at: number }>(holder, id, onward, farthest, sql`${column} AS at`);
    const within = allOf(onward, end && sql`${column} <= ${end.at}`, condition);
    const rows = await this.select<ReactionRow>(holder, id, within, sql`LIMIT ${limit}`);
    this.place = rows[limit - 1]?.[order] ?? (end ? end.at + 1 : "over");
    return rows;
  }

  private select<Row>(
    holder: Holder,
    id: number,
    where: Sql,
    limit: Sql,
    columns = this.store.records.reactionColumns,
  ): Promise<Row[]> {
    const { store } = this;
    const { column, index, order } = WALKS[holder];
    return this.transaction.query(sql`SELECT ${columns}
      FROM ${store.layout.tables.reactions} x ${store.useIndex("reactions", index)}
      WHERE x.${identifier(column)} = ${id} AND ${where} ORDER BY x.${identifier(order)} ${limit}`);
  }
}

/** Runs `work` until a step is the last. False if it says at once that there is no such holder. */
export async function sweep(
  writer: Writer,
  needs: readonly Need[],
  work: (step: SweepStep) => Promise<"absent" | undefined>,
): Promise<boolean> {
  const size = new StepSize();
  for (let previous: SweepStep | undefined; ;) {
    const step: SweepStep | undefined = await writer.step(size, needs, async (ledger, transaction, rows) => {
      const attempt = new SweepStep(writer.store, ledger, transaction, rows, previous);
      return (await work(attempt)) === "absent" ? undefined : attempt;
    });
    if (!step) return previous !== undefined;
    if (step.isLast) return true;
    previous = step;
  }
}
