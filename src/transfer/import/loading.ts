/** Writes staged rows through the store's writer, by the API's own rules, in transactions of bounded size. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { PlauditError } from "../../domain/errors.js";
import { mergeExtra, NO_EXTRA } from "../../domain/extra-columns.js";
import { DEFAULT_INFLUENCE } from "../../domain/influence.js";
import type { ReactantRecord } from "../../domain/model.js";
import { excludes } from "../../domain/reaction-types.js";
import type { Ref } from "../../domain/refs.js";
import { registerReacters, type ReacterRegistration } from "../../reactions/jobs/influence.js";
import type { Jobs } from "../../reactions/jobs/jobs.js";
import { applyDiscount } from "../../reactions/jobs/moderate.js";
import type { Need } from "../../reactions/write/need.js";
import { sameCopies } from "../../storage/entities/reaction-total.js";
import type { Ledger } from "../../reactions/write/ledger.js";
import { placeReaction } from "../../reactions/write/reacting.js";
import {
  needsOf,
  reactantFor,
  reacterFor,
  registerReactant,
  registerReacter,
} from "../../reactions/write/registering.js";
import { StepSize } from "../../reactions/write/step-size.js";
import type { StagedReactant } from "./staged-reactants.js";
import type { StagedReaction } from "./staged-reactions.js";
import type { ReacterEntry, Staging } from "./staging.js";

/** How long a batch should take. Other writes wait for it, and even a slow batch should not hold them up for 250 ms. */
const BATCH_MS = 80;
/** Larger batches were hardly faster, and took more memory. */
const MAX_BATCH_ROWS = 2000;

type Staged = ReacterEntry | StagedReactant | StagedReaction;

export interface Changes {
  reactionsAdded: number;
  reactionsChanged: number;
  reactionsUnchanged: number;
  /** Rows that were left out because the store has a newer reaction in their place. */
  reactionsOutdated: number;
  reactantsAdded: number;
  reactantsChanged: number;
  reactersAdded: number;
}

function noChanges(): Changes {
  return {
    reactionsAdded: 0,
    reactionsChanged: 0,
    reactionsUnchanged: 0,
    reactionsOutdated: 0,
    reactantsAdded: 0,
    reactantsChanged: 0,
    reactersAdded: 0,
  };
}

/** One attempt at one transaction. */
class Attempt {
  readonly changes = noChanges();
  /** The stored reacters that it marks as discounted, whose earlier reactions must be taken out of the counts. */
  readonly discounted: Ref[] = [];
  /** The stored reacters who are to get another influence, which takes a job. */
  readonly influenced: ReacterRegistration[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly staging: Staging,
    /** The id that position 0 stands for, once the import has added a reaction. */
    public firstId: number | undefined,
  ) {}

  apply(rows: readonly Staged[]): this {
    for (const row of rows) {
      if ("typeName" in row) this.reaction(row);
      else if ("reactant" in row) this.reactant(row);
      else this.reacter(row);
    }
    return this;
  }

  private reacter(entry: ReacterEntry): void {
    const { reacter, influence, registeredAt, extra } = entry;
    const before = this.ledger.reacter(reacter);
    if (!before) this.changes.reactersAdded++;
    else if (entry.discounted) this.discounted.push(reacter);
    if (before && influence !== undefined && influence !== DEFAULT_INFLUENCE)
      this.influenced.push({ reacter, influence, extra: NO_EXTRA });
    const saved = registerReacter(this.ledger, reacter, extra);
    this.ledger.saveReacter({
      ...saved,
      retired: entry.retired || saved.retired,
      banned: entry.banned || saved.banned,
      discounted: entry.discounted || saved.discounted,
      influence: before?.influence ?? influence ?? saved.influence,
      registeredAt: before || registeredAt === undefined ? saved.registeredAt : registeredAt,
    });
  }

  private reactant(staged: StagedReactant): void {
    const before = this.ledger.reactant(staged.reactant);
    if (before && !needsRegistering(before, staged)) return;
    const { reactant, entry, group } = staged;
    const undated = !before || before.automatic;
    const after = registerReactant(this.ledger, {
      reactant,
      group: group ?? entry?.group,
      tags: entry?.tags,
      hidden: entry?.hidden,
      owner: entry?.owner,
      closesAt: entry?.closesAt,
      revealsAt: entry?.revealsAt,
      createdAt:
        entry?.createdAt ?? (undated ? dateFromReactions(before, staged, this.ledger.now) : undefined),
      extra: entry?.extra ?? NO_EXTRA,
    });
    if (entry?.automatic) this.ledger.saveReactant({ ...after, automatic: true });
    if (after !== before) this.changes[before ? "reactantsChanged" : "reactantsAdded"]++;
  }

  private reaction(row: StagedReaction): void {
    const { ledger } = this;
    const type = ledger.catalog.named(row.typeName);
    const { lastId } = ledger.state;
    const reacter = reacterFor(ledger, row.reacter);
    if (reacter.id > lastId) this.changes.reactersAdded++;
    const reactant = reactantFor(ledger, row.reactant, row.createdAt ?? ledger.now);
    const rivals = ledger
      .reactionsOf(reacter, reactant)
      .filter((other) => excludes(type, ledger.typeOf(other)));
    if (rivals.some(({ createdAt }) => createdAt > (row.createdAt ?? Infinity))) {
      this.changes.reactionsOutdated++;
      return;
    }
    const place = (): boolean => placeReaction(ledger, { reacter, reactant, type }, row, "silent");
    const isStored = rivals.some(({ typeId }) => typeId === type.id);
    const changed = this.staging.keepsOrder && !isStored ? this.withIdOf(row.position, place) : place();
    if (!changed) this.changes.reactionsUnchanged++;
    else if (rivals.length === 0) this.changes.reactionsAdded++;
    else this.changes.reactionsChanged++;
  }

  /**
   * Lists order reactions of one instant by id. They are written by reactant, so to keep the input's order
   * the import reserves an id for every position. The price is inserts all over the primary key.
   */
  private withIdOf(position: number, add: () => boolean): boolean {
    const { state } = this.ledger;
    if (this.firstId === undefined) {
      this.firstId = state.lastId;
      state.lastId += this.staging.reactions.lastPosition;
    }
    const { lastId } = state;
    state.lastId = this.firstId + position - 1;
    const added = add();
    state.lastId = lastId;
    return added;
  }
}

/** The date of a reactant that the input does not date. A stored date changes only if a reaction is older. */
function dateFromReactions(
  stored: ReactantRecord | undefined,
  { entry, earliest, impliedDate }: StagedReactant,
  now: number,
): number | undefined {
  if (entry) return impliedDate;
  if (stored && (earliest ?? Infinity) >= stored.createdAt) return stored.createdAt;
  return Math.min(impliedDate ?? now, now);
}

/** Registering clears `automatic`, so a stored reactant is registered only if the input would change it. */
function needsRegistering(stored: ReactantRecord, { entry, group, earliest }: StagedReactant): boolean {
  if (!entry) return group !== undefined || (stored.automatic && (earliest ?? Infinity) < stored.createdAt);
  if (!entry.automatic) return true;
  const same =
    sameCopies(stored, { ...stored, ...entry, owner: null }) &&
    mergeExtra(stored.extra, entry.extra) === stored.extra;
  return stored.automatic && !same;
}

function needsOfRow(row: Staged): Need[] {
  return "entry" in row && row.entry ? needsOf(row.entry) : [row];
}

function takeBatch(staged: Iterator<Staged>, size: number): Staged[] {
  const rows: Staged[] = [];
  while (rows.length < size) {
    const next = staged.next();
    if (next.done) break;
    rows.push(next.value);
  }
  return rows;
}

export async function load(
  jobs: Jobs,
  staging: Staging,
  onProgress: (done: number) => void,
): Promise<Changes> {
  const changes = noChanges();
  // Reacters have batches of their own, so that a job for a new influence rewrites no imported reaction.
  const sources = [staging.reacters(), staging.reactantsAndReactions()];
  const size = new StepSize(BATCH_MS, MAX_BATCH_ROWS);
  let firstId: number | undefined;
  let done = 0;

  /** Commits the rows. Gives the next ones, which it reads while the database works on these. */
  async function commit(rows: Staged[], staged: Iterator<Staged>): Promise<Staged[]> {
    let next: Promise<Staged[]> | undefined;
    const started = performance.now();
    const committing = jobs.writer.task(rows.flatMap(needsOfRow), (ledger) => {
      // A failure to read is thrown below, once the commit has ended.
      (next ??= nextTurn().then(() => takeBatch(staged, size.rows))).catch(() => undefined);
      const batch = new Attempt(ledger, staging, firstId).apply(rows);
      return Promise.resolve({ batch, job: jobs.followUp(ledger) });
    });
    const { batch, job } = await committing.finally(() => next);
    size.adjust(rows.length, performance.now() - started);
    firstId = batch.firstId;
    if (job) await jobs.complete(job);
    for (const reacter of batch.discounted) await applyDiscount(jobs, reacter);
    if (batch.influenced.length > 0) await registerReacters(jobs, batch.influenced, { actor: null });
    for (const name of Object.keys(changes) as (keyof Changes)[]) changes[name] += batch.changes[name];
    onProgress((done += rows.length));
    return next ?? [];
  }

  try {
    for (const staged of sources)
      for (let rows = takeBatch(staged, size.rows); rows.length > 0;) rows = await commit(rows, staged);
    return changes;
  } catch (error) {
    if (!(error instanceof PlauditError) || done === 0) throw error;
    const advice = "The import stopped part of the way. What it wrote is consistent: run it again to finish.";
    throw new PlauditError(error.code, `${error.message} ${advice}`, { cause: error.cause });
  } finally {
    for (const staged of sources) staged.return(undefined);
  }
}
