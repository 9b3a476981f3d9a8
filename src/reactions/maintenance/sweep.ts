/**
 * Takes away all the reactions of a reactant, a reacter or a type, in steps between which other writes go on.
 * Whoever uses it removes their owner only in the last step, so a job that was cut short finishes when run again.
 *
 * Their events must not tell outsiders which came together. So the private ones go first, apart from the public
 * ones, and those of each step in an order that tells nothing.
 */
import type { ReactantRecord, ReactionRecord } from "../../domain/model.js";
import type { Transaction } from "../../database/database.js";
import type { CountedReactantRow } from "../../storage/records.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import { allOf, identifier, isIn, sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { adoptReactants, type Need } from "../write/ledger-loading.js";
import type { Announcement, Ledger } from "../write/ledger.js";
import { StepSize } from "../write/step-size.js";
import type { Writer } from "../write/writer.js";

/** For each kind of owner: its column, and an index that lists its reactions in the order of another column. */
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

/** Where the pass over the private reactions goes on, in its index's order. "over": the rest are being taken. */
type PrivatePass = number | "over";

/** One step of a sweep, under the write lock. */
export class SweepStep {
  /** Set once it has taken the owner's last reaction. */
  isLast = false;

  constructor(
    private readonly store: Store,
    readonly ledger: Ledger,
    readonly transaction: Transaction,
    private readonly rows: number,
    public privatePass: PrivatePass,
  ) {}

  /** Removes the owner's next reactions, and gives them with their reactants. */
  async take(owner: keyof typeof WALKS, id: number, announcement: Announcement): Promise<Taken[]> {
    const { store, ledger, transaction } = this;
    const { records, veil } = store;
    const reactions = (await this.nextRows(owner, id))
      .map((row) => ({ reaction: records.reaction(row), place: veil.reactionIds.close(row.id) }))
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
      ledger.removeReaction(reactant, reaction, announcement);
      return { reactant, reaction };
    });
  }

  private async nextRows(owner: keyof typeof WALKS, id: number): Promise<ReactionRow[]> {
    const { store, transaction, rows: limit, ledger } = this;
    const { records, layout } = store;
    const walk = WALKS[owner];
    const order = sql`x.${identifier(walk.order)}`;
    const from = sql`FROM ${layout.tables.reactions} x ${store.useIndex("reactions", walk.index)}
      WHERE x.${identifier(walk.column)} = ${id}`;
    const select = (where: Sql): Promise<ReactionRow[]> =>
      transaction.query(
        sql`SELECT ${records.reactionColumns} ${from} AND ${where} ORDER BY ${order} LIMIT ${limit}`,
      );

    const isMixed = owner !== "type" && ledger.catalog.publicIds.length > 0;
    if (isMixed && this.privatePass !== "over") {
      const onward = sql`${order} >= ${this.privatePass}`;
      // Without an end, one step could pass over any number of public reactions.
      const [end] = await transaction.query<{ at: number }>(
        sql`SELECT ${order} AS at ${from} AND ${onward} ORDER BY ${order} LIMIT 1 OFFSET ${limit * ENTRIES_PER_REACTION}`,
      );
      const isPrivate = isIn(sql`x.type_id`, ledger.catalog.privateIds);
      const rows = await select(allOf(onward, end && sql`${order} <= ${end.at}`, isPrivate));
      this.privatePass = rows[limit - 1]?.[walk.order] ?? (end ? end.at + 1 : "over");
      if (rows.length > 0 || end) return rows;
    }
    const rows = await select(allOf());
    this.isLast = rows.length < limit;
    return rows;
  }
}

/** Runs `work` until it has taken the last reaction. False if it says at once that there is no such owner. */
export async function sweep(
  writer: Writer,
  needs: readonly Need[],
  work: (step: SweepStep) => Promise<"absent" | undefined>,
): Promise<boolean> {
  const size = new StepSize();
  let privatePass: PrivatePass = Number.MIN_SAFE_INTEGER;
  for (let isFirst = true; ; isFirst = false) {
    const step: SweepStep | undefined = await writer.step(size, needs, async (ledger, transaction, rows) => {
      const attempt = new SweepStep(writer.store, ledger, transaction, rows, privatePass);
      return (await work(attempt)) === "absent" ? undefined : attempt;
    });
    if (!step) return !isFirst;
    if (step.isLast) return true;
    ({ privatePass } = step);
  }
}
