/**
 * The boards that this process holds of one store, as read from one source. They follow the commit records, which every
 * reader replays up to its own snapshot first. So they are never stale, and one replay serves them all.
 */
import { LRUCache } from "lru-cache";
import type { Queryable, Source } from "../../database/database.js";
import type { Catalog } from "../../domain/reaction-types.js";
import { refId } from "../../domain/refs.js";
import type { ReactantView } from "../../reactions/read/views.js";
import type { StateRow } from "../../storage/entities/store.js";
import { commitOf, selectCommits, type Commit } from "../../storage/event-log.js";
import { stateIn, type Store } from "../../storage/store.js";
import { Board, type BoardHome } from "./board.js";
import { countInScope } from "./layer.js";
import { factorsSignature } from "./measures.js";
import type { MemoryBudget } from "./memory-budget.js";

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

  constructor(
    readonly store: Store,
    readonly source: Source,
    readonly budget: MemoryBudget,
  ) {}

  /** Undefined if there is no board yet and it would be empty, so that made-up names take no memory. */
  async of(snapshot: Queryable, type: string, group: string | null): Promise<Board | undefined> {
    const known = this.byType.get(type)?.get(group);
    if (known) return known;
    if ((await countInScope({ store: this.store, type, group }, snapshot, 1)) === 0) return undefined;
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
    const isWhole =
      sequence - this.sequence <= MAX_REPLAY &&
      (commitRows as { detail: string }[]).every((row) => this.replay(commitOf(row)));
    if (isWhole && through < sequence && this.byType.size > 0) {
      this.readThrough = through;
      return undefined;
    }
    const catalog = await store.catalog(snapshot, typesVersion);
    const sameFactors =
      catalog === this.catalog ||
      (this.catalog && factorsSignature(catalog.all) === factorsSignature(this.catalog.all));
    if (this.sequence !== sequence || !sameFactors) {
      for (const boards of this.byType.values()) for (const board of boards.values()) board.evict();
    }
    if (this.sequence !== sequence || catalog.version !== this.catalog?.version) this.keptReactants.clear();
    this.readThrough = this.sequence = sequence;
    this.sealedUntil = sealedUntil;
    return (this.catalog = catalog);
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
