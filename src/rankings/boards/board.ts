/** A board is the reactants of one type or group in memory, with the columns that somebody has asked for. */
import pLimit from "p-limit";
import type { LRUCache } from "lru-cache";
import type { Queryable, Source } from "../../database/database.js";
import { sql } from "../../database/sql.js";
import { PlauditError } from "../../domain/errors.js";
import type { ReactantChange } from "../../storage/reactant-changes.js";
import type { Store } from "../../storage/store.js";
import type { Column } from "./column.js";
import { inScope, totalsInScope, type Layer, type Scope } from "./layer.js";
import { ALL_TIME, needsReactions, type Measure, type Span, type Sum } from "./measures.js";
import { Members } from "./members.js";
import type { Evictable, MemoryBudget } from "./memory-budget.js";
import { ReactionLayer, type Freshness } from "./reaction-layer.js";
import { StoredLayer } from "./stored-layer.js";

/** What a board costs while it holds nothing, and the least that each reactant adds. */
const EMPTY_BYTES = 4096;
const LEAST_BYTES_PER_REACTANT = 30;
/** Once this many slots, and most of them, are those of reactants that left, the board is loaded anew. */
const MAX_VACANT_SLOTS = 10_000;
const MAX_KEPT_RESULTS = 32;
/** Every vote is applied to every window, so a board has only so many. */
const MAX_WINDOWS = 24;
/** Few of them load at once, so that each is read before it is pushed out. */
const MAX_WINDOW_LOADS = 4;
/** What a layer or a result costs while it holds nothing. */
const PART_BYTES = 1500;

/** The columns that one ranking reads. */
export interface Needs {
  readonly measures: readonly Measure[];
  readonly span: Span;
}

/** What a board has of the process: where it loads from, and the memory that it shares. */
export interface BoardHome {
  readonly store: Store;
  readonly source: Source;
  readonly budget: MemoryBudget;
  /** The last commit that the boards have been told of. */
  readonly sequence: number;
  /** The loads that lately did not fit the budget. */
  readonly refusals: LRUCache<string, true>;
  remove(board: Board): void;
}

/** A layer as the board and the budget hold it. */
interface Held extends Evictable {
  readonly layer: Layer;
  loading?: Promise<void>;
}

const columnId = (measure: Measure, span: Span): string =>
  `${needsReactions(measure, span) ? span.id : ALL_TIME.id} ${measure.id}`;

export class Board implements Scope, Evictable {
  readonly store: Store;
  readonly members: Members;
  /** The layer that brought the members, and lasts as long as the board. */
  private first: Held | undefined;
  /** Least recently used first. */
  private readonly layers = new Set<Held>();
  private readonly byColumn = new Map<string, Held>();
  /** What readers have worked out from it, least recently used first. */
  private readonly results = new Map<string, Evictable & { readonly result: object }>();
  private readonly windowLoads = pLimit(MAX_WINDOW_LOADS);
  private evicted = false;

  constructor(
    private readonly home: BoardHome,
    readonly type: string,
    readonly group: string | null,
  ) {
    this.store = home.store;
    this.members = new Members(home.store.layout.reactantKey.type);
  }

  get bytes(): number {
    return EMPTY_BYTES + this.members.bytes + (this.first?.layer.bytes ?? 0);
  }

  evict(): void {
    this.evicted = true;
    this.home.remove(this);
    for (const part of [this, ...this.layers, ...this.results.values()]) this.home.budget.forget(part);
  }

  follow(sequence: number, change: ReactantChange): void {
    for (const { layer } of this.layers) layer.follow(sequence, change);
  }

  has({ measures, span }: Needs): boolean {
    const isLoaded = (held: Held | undefined): boolean => held?.layer.loadedAt !== undefined;
    return (
      isLoaded(this.first) &&
      measures.every((measure) => isLoaded(this.byColumn.get(columnId(measure, span))))
    );
  }

  /** The board must have it. */
  layerOf(measure: Measure, span: Span): Layer {
    return this.byColumn.get(columnId(measure, span))!.layer;
  }

  columnOf(measure: Measure, span: Span): Column {
    return this.layerOf(measure, span).columns.get(measure.id)!;
  }

  /** Loads what it lacks, or waits for whoever is loading that. It gives up quietly if it is evicted meanwhile. */
  async load(needs: Needs): Promise<void> {
    const { refusals, budget } = this.home;
    const id = JSON.stringify([
      this.type,
      this.group,
      needs.measures.map((measure) => columnId(measure, needs.span)),
    ]);
    if (refusals.has(id)) throw budget.refusal();
    await this.loadLayers(needs).catch((error: unknown) => {
      if (error instanceof PlauditError && error.code === "LIMIT_EXCEEDED") refusals.set(id, true);
      throw error;
    });
  }

  /** Brings what it has up to the present. The log must have been followed up to this very snapshot. */
  async refresh(snapshot: Queryable, needs: Needs, now: number): Promise<Freshness> {
    const { slots, ranked } = this.members;
    const used = this.heldFor(needs);
    const isAhead = used.some(({ layer }) => (layer.loadedAt ?? 0) > this.home.sequence);
    if (isAhead || slots - ranked > Math.max(MAX_VACANT_SLOTS, ranked)) {
      this.evict();
      return "lost";
    }
    for (const held of used) {
      const freshness =
        held.layer instanceof ReactionLayer ? await held.layer.refresh(snapshot, now) : "exact";
      if (freshness === "lost") this.drop(held);
      if (freshness !== "exact") return freshness;
    }
    return this.has(needs) && !this.evicted ? "exact" : "lost";
  }

  /** The earliest that these columns can change with no write. */
  expiryOf(needs: Needs): number {
    return Math.min(
      ...this.heldFor(needs).map(({ layer }) =>
        layer instanceof ReactionLayer ? layer.expiresAt : Infinity,
      ),
    );
  }

  resultOf(id: string): object | undefined {
    return this.results.get(id)?.result;
  }

  /** Keeps a reader's result for the next, and counts it and the columns behind it as just used. */
  keep(id: string, result: { readonly bytes: number }, needs: Needs): void {
    const { results } = this;
    const { budget } = this.home;
    if (this.evicted) return;
    const before = results.get(id);
    if (before) budget.forget(before);
    const kept = {
      result,
      bytes: PART_BYTES + 2 * id.length + result.bytes,
      evict: () => void results.delete(id),
    };
    results.delete(id);
    results.set(id, kept);
    const [oldest] = results.values();
    if (oldest && results.size > MAX_KEPT_RESULTS) {
      budget.forget(oldest);
      oldest.evict();
    }
    for (const held of this.heldFor(needs)) if (this.layers.delete(held)) this.layers.add(held);
    const parts = this.partsFor(needs);
    // A result that has no room is worked out anew by each read.
    if (budget.fits([kept, ...parts])) return budget.use([kept, ...parts]);
    kept.evict();
    if (!budget.fits(parts)) this.evict();
    budget.use(parts);
  }

  private async loadLayers(needs: Needs): Promise<void> {
    const { measures, span } = needs;
    const missing = (): Measure[] =>
      measures.filter((measure) => !this.byColumn.has(columnId(measure, span)));
    const stored = (): Measure[] => missing().filter((measure) => !needsReactions(measure, span));
    if (this.evicted) return;
    this.first ??= this.begin(new StoredLayer(this, stored(), true), needs);
    await this.first.loading;
    if (this.evicted) return;
    if (stored().length > 0) await this.begin(new StoredLayer(this, stored(), false), needs).loading;
    // Some reacters' parts are read in another way than whole sums, and so are a layer of their own.
    for (const areParts of [false, true]) {
      const sums = (): Sum[] =>
        missing()
          .filter((measure) => needsReactions(measure, span))
          .filter(({ reacterIds }) => areParts === (reacterIds !== undefined));
      // Somebody else may have loaded them by the time that this load has its turn.
      if (sums().length > 0) await this.windowLoads(() => this.loadWindow(sums(), needs));
    }
    for (const measure of measures) await this.byColumn.get(columnId(measure, span))?.loading;
  }

  private async loadWindow(sums: readonly Sum[], needs: Needs): Promise<void> {
    if (sums.length === 0 || this.evicted) return;
    const windows = [...this.layers].filter(({ layer }) => layer instanceof ReactionLayer);
    const oldest = windows.find(({ layer }) => layer.loadedAt !== undefined);
    if (oldest && windows.length >= MAX_WINDOWS) this.drop(oldest);
    await this.begin(new ReactionLayer(this, sums, needs.span), needs).loading;
  }

  /** All that the budget must hold for these columns. */
  private partsFor(needs: Needs): Evictable[] {
    return [...this.heldFor(needs).filter((held) => held !== this.first), this];
  }

  private heldFor({ measures, span }: Needs): Held[] {
    const held = new Set([
      this.first,
      ...measures.map((measure) => this.byColumn.get(columnId(measure, span))),
    ]);
    return [...held].filter((it) => it !== undefined);
  }

  private begin(layer: Layer, needs: Needs): Held {
    const span = layer instanceof ReactionLayer ? layer.span : ALL_TIME;
    const held: Held = {
      layer,
      get bytes() {
        return PART_BYTES + layer.bytes;
      },
      evict: () => this.drop(held),
    };
    this.layers.add(held);
    for (const id of layer.columns.keys()) this.byColumn.set(`${span.id} ${id}`, held);
    held.loading = this.fill(held, needs).finally(() => layer.loadedAt ?? this.drop(held));
    return held;
  }

  /** It ends quietly, with the layer not loaded, if that is of no use any more or cannot come from one snapshot. */
  private fill(held: Held, needs: Needs): Promise<void> {
    const { store, source, budget, sequence: heardThrough } = this.home;
    const isFirst = this.first === undefined;
    const checkRoom = (): void => {
      if (this.evicted || !this.layers.has(held)) throw new Unwanted();
      budget.use(this.partsFor(needs));
    };
    let begun = false;
    return source.scan(async (snapshot) => {
      // A replica that fails hands the work to the primary, which must not add to what the replica began.
      if (begun) return;
      begun = true;
      const { sequence } = await store.state(snapshot);
      if (sequence < heardThrough) return;
      if (isFirst) this.members.reserve(await this.count(snapshot));
      try {
        checkRoom();
        await held.layer.load(snapshot, sequence, checkRoom);
      } catch (error) {
        if (!(error instanceof Unwanted)) throw error;
      }
    });
  }

  /** It reads only an index, and stops at the most that can fit, so a refusal is quick. */
  private async count(snapshot: Queryable): Promise<number> {
    const { budget } = this.home;
    const most = Math.floor(budget.maxBytes / LEAST_BYTES_PER_REACTANT);
    const [row] = await snapshot.query<{ size: number }>(sql`SELECT COUNT(*) AS size
      FROM (SELECT 1 AS one FROM ${totalsInScope(this)} WHERE ${inScope(this)} LIMIT ${most + 1}) counted`);
    if ((row?.size ?? 0) > most) throw budget.refusal();
    return row?.size ?? 0;
  }

  private drop(held: Held): void {
    if (held === this.first) return this.evict();
    this.home.budget.forget(held);
    this.layers.delete(held);
    for (const [id, owner] of this.byColumn) if (owner === held) this.byColumn.delete(id);
  }
}

/** Stops the load of a layer that is of no use any more. */
class Unwanted extends Error {}
