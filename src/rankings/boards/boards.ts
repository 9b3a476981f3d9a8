/**
 * The boards that this process holds of one store, as read from one source. They follow the commit records, which every
 * reader replays up to its own snapshot first. So they are never stale, and one replay serves them all.
 */
import { LRUCache } from "lru-cache";
import type { Queryable, Source } from "../../database/database.js";
import type { Catalog } from "../../domain/reaction-types.js";
import { shuttingDown } from "../../domain/errors.js";
import { refId } from "../../domain/refs.js";
import type { ReactantView } from "../../reactions/read/views.js";
import type { StateRow } from "../../storage/entities/store.js";
import { commitOf, selectCommits, type Commit } from "../../storage/event-log.js";
import { stateIn, type Store } from "../../storage/store.js";
import { Board, type BoardHome } from "./board.js";
import { haveSameFactors } from "./measures.js";
import type { MemoryBudget } from "./memory-budget.js";
import { isScopeEmpty } from "./scope.js";

/** The most of the log that one reader replays in one go. */
const REPLAY_STEP = 2000;
/** Further behind than this, loading again is quicker. */
const MAX_REPLAY = 500_000;
/** A load that ran out of room has pushed others out, so it is not tried again at once. */
const REFUSAL_MS = 60_000;
const REMEMBERED_REFUSALS = 200;
const MAX_KEPT_REACTANTS = 10_000;
/** A kept reactant counts once more for each this many characters of its added columns. */
const EXTRA_PER_REACTANT = 1000;

export class Boards implements BoardHome {
  sequence = 0;
  /** As in the store's state at that commit. */
  sealedUntil = 0;
  /** The log has been read up to here, which may be in the middle of a long transaction. */
  private readThrough = 0;
  /** By reactant type, then by group. */
  private readonly byType = new Map<string, Map<string | null, Board>>();
  readonly refusals = new LRUCache<string, true>({
    maxSize: REMEMBERED_REFUSALS,
    sizeCalculation: () => 1,
    ttl: REFUSAL_MS,
  });
  /** The reactants on first pages and watched ones, by ref. Each is as of the last commit that was replayed. */
  readonly keptReactants = new LRUCache<string, ReactantView>({
    maxSize: MAX_KEPT_REACTANTS,
    sizeCalculation: ({ extra }) => 1 + Math.floor(JSON.stringify(extra).length / EXTRA_PER_REACTANT),
  });
  private catalog: Catalog | undefined;
  /** The last call of `catchUp` left the boards behind. */
  private isReplaying = false;
  /** The boards still add up a deleted reaction type, as the log may yet take its reactions off. */
  private countsDeletedTypes = false;
  private closed = false;

  constructor(
    readonly store: Store,
    readonly source: Source,
    readonly budget: MemoryBudget,
  ) {}

  get all(): Board[] {
    return [...this.byType.values()].flatMap((boards) => [...boards.values()]);
  }

  /** Undefined if there is no board yet and it would be empty, so that made-up names take no memory. */
  async of(snapshot: Queryable, type: string, group: string | null): Promise<Board | undefined> {
    const known = this.byType.get(type)?.get(group);
    if (known) return known;
    if (this.closed) throw shuttingDown();
    if (await isScopeEmpty({ store: this.store, type, group }, snapshot)) return undefined;
    const board = new Board(this, type, group);
    this.byType.set(type, (this.byType.get(type) ?? new Map<string | null, Board>()).set(group, board));
    this.budget.use([board]);
    return board;
  }

  remove(board: Board): void {
    const boards = this.byType.get(board.type);
    if (boards?.get(board.group) === board) boards.delete(board.group);
    if (boards?.size === 0) this.byType.delete(board.type);
  }

  /** Stops the loads that are under way. */
  close(): void {
    this.closed = true;
    this.evictAll();
  }

  /**
   * Replays the log up to the snapshot, and gives the catalog. Undefined if the boards are still behind: then call it again
   * in a new snapshot. It must make the snapshot's first read, and only one call may be under way.
   */
  async catchUp(snapshot: Queryable): Promise<Catalog | undefined> {
    const { store, readThrough } = this;
    const through = readThrough + REPLAY_STEP;
    const [stateRows, commitRows = []] = await snapshot.queryAll<unknown>([
      store.selectState,
      ...(this.byType.size > 0 ? [selectCommits(store, readThrough, through)] : []),
    ]);
    const { sequence, typesVersion, sealedUntil } = stateIn(stateRows as StateRow[]);
    const catalog = await store.catalog(snapshot, typesVersion);
    if (catalog.version !== this.catalog?.version) this.followTypes(catalog);
    const isReplayed =
      sequence - this.sequence <= MAX_REPLAY &&
      (commitRows as { detail: string }[]).every((row) => this.replay(commitOf(row)));
    this.isReplaying = isReplayed && through < sequence && this.byType.size > 0;
    if (this.isReplaying) {
      this.readThrough = through;
      return undefined;
    }
    if (this.sequence !== sequence) this.evictAll();
    if (this.countsDeletedTypes) for (const board of this.all) board.useTypes(catalog.all);
    this.countsDeletedTypes = false;
    this.readThrough = this.sequence = sequence;
    this.sealedUntil = sealedUntil;
    return catalog;
  }

  /**
   * A new reaction type starts with no reactions, and a deleted one ends with none, so the log tells all that either adds
   * to a sum. Only a change to how the stored reactions count needs a new load.
   */
  private followTypes(catalog: Catalog): void {
    const before = this.catalog?.all ?? [];
    this.catalog = catalog;
    this.keptReactants.clear();
    if (haveSameFactors(before, catalog.all)) return;
    const deleted = before.filter(({ id }) => !catalog.withId(id));
    const stillThere = before.map((type) => catalog.withId(type.id) ?? type);
    // In the middle of a replay, a new type may have the id of a deleted one whose reactions are still to come.
    if (this.isReplaying || !haveSameFactors(before, stillThere)) return this.evictAll();
    for (const board of this.all) board.useTypes([...catalog.all, ...deleted]);
    this.countsDeletedTypes = deleted.length > 0;
  }

  private evictAll(): void {
    for (const board of this.all) board.evict();
    this.keptReactants.clear();
  }

  /** False if a commit before this one was missed, or if it does not tell what changed. */
  private replay({ sequence, previous, reset, reactants }: Commit): boolean {
    if (previous !== this.sequence || reset) return false;
    for (const change of reactants) {
      const [, type, key, was, now, , formerGroup] = change;
      this.keptReactants.delete(refId({ type, key }));
      const boards = this.byType.get(type);
      if (!boards) continue;
      // After a repair its former group is not known, so every board of the type is told.
      const groups = was === "unranked" ? boards.keys() : new Set([null, formerGroup, now?.[0] ?? null]);
      for (const group of groups) boards.get(group)?.follow(sequence, change);
    }
    this.sequence = sequence;
    return true;
  }
}
