/**
 * One step of a job, which goes through the reactions of a reactant, a reacter or a type: their holder.
 *
 * The events must not tell outsiders which reactions came together. So the private ones go first, apart from the
 * public ones, and those of each step are shuffled. If a reacter has a public reaction, its event would give their
 * name to the whole run, so outsiders get no event for their private ones.
 */
import type { Owner, ReactantRecord, ReacterRecord, ReactionRecord } from "../../domain/model.js";
import type { Transaction } from "../../database/database.js";
import type { CountedReactantRow } from "../../storage/records.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import { allOf, isIn, sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { beforeNewOwner } from "../write/discount-upkeep.js";
import type { Draft } from "../write/draft.js";
import type { Announcement, Ledger } from "../write/ledger.js";
import type { JobPart } from "./stored-jobs.js";
import { Walk, type Holder } from "./walk.js";

/** A reacter with more reactions than this is taken to have a public one, as finding out would hold the lock too long. */
const MAX_SEARCHED = 2000;

export interface Taken {
  readonly reactant: ReactantRecord;
  readonly reaction: ReactionRecord;
}

export interface JobKind {
  readonly holder: Holder;
  /** Whether it may delete its holder. Another change to that holder is not accepted until this job has finished. */
  readonly deletes?: true;
  /** Does the next `step.rows` rows or so. True if nothing is left. */
  step(step: JobStep): Promise<boolean>;
}

function withId<Record extends { id: number }>(
  { stored, changed }: Draft<Record>,
  id: number,
): Record | undefined {
  return [...changed.values(), ...stored.values()].find((record) => record?.id === id);
}

export class JobStep {
  /** A copy, which the step updates for the next one. */
  readonly part: JobPart;
  rowsDone = 0;
  private readonly walk: Walk;

  constructor(
    readonly store: Store,
    readonly ledger: Ledger,
    readonly transaction: Transaction,
    readonly rows: number,
    part: JobPart,
    private readonly kind: JobKind,
  ) {
    this.part = { ...part };
    this.walk = new Walk(store, transaction, kind.holder, this.part);
  }

  /** True if the part is finished. */
  async run(): Promise<boolean> {
    const { ledger, part } = this;
    if (this.kind.holder !== "reacter") return this.kind.step(this);
    const firstEvent = ledger.events.length;
    part.withholds ??= await this.mayHavePublicReaction();
    const isFinished = await this.kind.step(this);
    part.withholds ||= ledger.events.slice(firstEvent).some((event) => event.publicReacter);
    if (part.withholds) ledger.withholdEvents(firstEvent);
    return isFinished;
  }

  /** The holder, or the reactant with another id, as the ledger has it now. It must exist. */
  async reactant(id = this.part.id!): Promise<ReactantRecord> {
    return (await this.findReactant(id)) ?? missing("reactant", id);
  }

  async findReactant(id = this.part.id!): Promise<ReactantRecord | undefined> {
    return withId(this.ledger.reactants, id) ?? (await this.reactants([id])).get(id);
  }

  /** The same for a reacter. */
  async reacter(id = this.part.id!): Promise<ReacterRecord> {
    return (await this.findReacter(id)) ?? missing("reacter", id);
  }

  async findReacter(id = this.part.id!): Promise<ReacterRecord | undefined> {
    return withId(this.ledger.reacters, id) ?? (await this.reacters([id])).get(id);
  }

  /** Puts these reacters into the ledger, and gives them as they are stored. */
  async reacters(ids: readonly number[]): Promise<Map<number, ReacterRecord>> {
    const byId = await this.store.records.readReactersById(this.transaction, ids);
    this.ledger.adoptReacters(byId.values());
    return byId;
  }

  /** Removes the holder's next reactions, and gives them with their reactants. */
  async take(
    announcement: Announcement | ((taken: Taken) => Announcement),
  ): Promise<{ taken: Taken[]; isLast: boolean }> {
    const { publicIds, privateIds } = this.ledger.catalog;
    const privateFirst = this.kind.holder !== "type" && publicIds.length > 0;
    let rows = privateFirst ? await this.walk.next(isIn(sql`x.type_id`, privateIds), this.rows) : [];
    const takesAny = !privateFirst || (rows.length === 0 && this.walk.isOver);
    if (takesAny) rows = await this.walk.first(this.rows);
    const taken = await this.adopt(rows);
    for (const it of taken)
      this.ledger.removeReaction(
        it.reactant,
        it.reaction,
        typeof announcement === "string" ? announcement : announcement(it),
      );
    return { taken, isLast: takesAny && rows.length < this.rows };
  }

  /**
   * Hands `change` the holder's next reactions `x` that meet the condition. It must change each so that it no longer
   * does. True after the last.
   */
  async rewrite(condition: Sql, change: (taken: Taken) => void): Promise<boolean> {
    for (const taken of await this.adopt(await this.walk.next(condition, this.rows))) change(taken);
    return this.walk.isOver;
  }

  /** Hands `visit` a reacter's next reactions, which it may leave as they are. It may get some twice. True after the last. */
  async review(visit: (taken: Taken) => void): Promise<boolean> {
    // More rows than one reactant can have from them, so that every step gets further.
    const limit = Math.max(this.rows, this.ledger.catalog.all.length + 1);
    for (const taken of await this.adopt(await this.walk.next(allOf(), limit))) visit(taken);
    return this.walk.isOver;
  }

  /** Gives the next reactants that a reacter owns to another, or to nobody. True after the last. */
  async handOver({ id }: ReacterRecord, owner: Owner | null): Promise<boolean> {
    const { store, ledger, transaction, rows: limit } = this;
    const rows = await transaction.query<CountedReactantRow>(
      sql`${store.records.selectReactants(sql`r.owning_reacter_id = ${id}`)} LIMIT ${limit}`,
    );
    ledger.adoptReactants(store.records.reactants(rows));
    const owned = rows.map(({ type, reactant_key: key }) => ledger.reactant({ type, key })!);
    beforeNewOwner(ledger, owned, owner);
    for (const reactant of owned) ledger.saveReactant({ ...reactant, owner });
    return rows.length < limit;
  }

  private async mayHavePublicReaction(): Promise<boolean> {
    const { store, part } = this;
    const { publicIds } = this.ledger.catalog;
    if (publicIds.length === 0) return false;
    const areTheirs = isIn(sql`x.reacter_id`, [part.id ?? [], part.targetId ?? []].flat());
    const rows = await this.transaction.query<{ type_id: number }>(sql`SELECT x.type_id
      FROM ${store.layout.tables.reactions} x ${store.useIndex("reactions", "once")}
      WHERE ${areTheirs} LIMIT ${MAX_SEARCHED + 1}`);
    return rows.length > MAX_SEARCHED || rows.some((row) => publicIds.includes(row.type_id));
  }

  /** Puts the reactions and their reactants into the ledger, and gives them shuffled. */
  private async adopt(rows: readonly ReactionRow[]): Promise<Taken[]> {
    const { records, cipher } = this.store;
    if (rows.length === 0) return [];
    this.rowsDone += rows.length;
    const reactions = rows
      .map((row) => ({ reaction: records.reaction(row), order: cipher.reactionIds.encrypt(row.id) }))
      .sort((a, b) => (a.order < b.order ? -1 : 1))
      .map(({ reaction }) => reaction);
    const byId = await this.reactants(reactions.map(({ reactantId }) => reactantId));
    this.ledger.adoptReactions(reactions);
    return reactions.map((reaction) => ({
      reactant: byId.get(reaction.reactantId) ?? missing("reactant", reaction.reactantId),
      reaction,
    }));
  }

  private async reactants(ids: readonly number[]): Promise<Map<number, ReactantRecord>> {
    const reactants = await this.store.records.readReactants(this.transaction, isIn(sql`r.id`, ids));
    this.ledger.adoptReactants(reactants);
    return new Map(reactants.map((reactant) => [reactant.id, reactant]));
  }
}

function missing(role: string, id: number): never {
  throw new Error(`A job names the ${role} ${id}, which does not exist.`);
}
