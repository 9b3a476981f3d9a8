/** A board is the reactants of one type or group in memory, with the columns that somebody has asked for. */
import pLimit from "p-limit";
import type { LRUCache } from "lru-cache";
import type { Scanner } from "../../database/batched-reads.js";
import type { Queryable, Source } from "../../database/database.js";
import { PlauditError } from "../../domain/errors.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import type { ReactantChange } from "../../storage/reactant-changes.js";
import type { Store } from "../../storage/store.js";
import { columnId, type Columns, type Needs } from "./board-columns.js";
import type { Column } from "./column.js";
import { Demand } from "./demand.js";
import { KeptScores, type Scores } from "./kept-scores.js";
import type { Layer, LayerHome } from "./layer.js";
import { haveSameFactors, needsReactions, type Measure, type Span, type Sum } from "./measures.js";
import { Members } from "./members.js";
import { surplusOf, type Cached, type MemoryBudget } from "./memory-budget.js";
import type { OwnerColumn } from "./owner-column.js";
import type { RankingWatch } from "./ranking-watch.js";
import { ReactionLayer } from "./reaction-layer.js";
import { countInScope } from "./scope.js";
import { StoredLayer } from "./stored-layer.js";

/** What a board costs while it holds nothing, and the least that each reactant adds. */
const EMPTY_BYTES = 2600;
const LEAST_BYTES_PER_REACTANT = 30;
/** Once this many slots, and most of them, are those of reactants that left, the board is loaded anew. */
const MAX_VACANT_SLOTS = 10_000;
/** For each priority in the memory budget. A window is a ReactionLayer, and every vote is applied to each. */
const MAX_WINDOWS = 24;
/** Few windows load at once, so that each is read before it is pushed out. */
const MAX_WINDOW_LOADS = 4;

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

export class Board implements LayerHome, Columns, Cached {
  readonly store: Store;
  readonly members: Members;
  readonly watchers = { count: 0 };
  readonly demand = new Demand();
  reads = 0;
  /** The layer that brought the members, and lasts as long as the board. */
  private first: Layer | undefined;
  /** Starts with the least recently used. */
  private readonly layers = new Set<Layer>();
  private readonly keptScores: KeptScores;
  private readonly byColumn = new Map<string, Layer>();
  private readonly windowLoads = pLimit(MAX_WINDOW_LOADS);
  private loadsUnderWay = 0;
  /** The rows of the largest layer that it has had. Evicting the board evicts its layers too. */
  private mostRows = 0;
  private evicted = false;

  constructor(
    private readonly home: BoardHome,
    readonly type: string,
    readonly group: string | null,
  ) {
    this.store = home.store;
    this.keptScores = new KeptScores(home.budget);
    this.members = new Members(home.store.layout.reactantKey.type);
  }

  get bytes(): number {
    return EMPTY_BYTES + this.members.bytes + this.demand.bytes + (this.first?.bytes ?? 0);
  }

  get rows(): number {
    return this.mostRows;
  }

  get isLoading(): boolean {
    return this.loadsUnderWay > 0;
  }

  evict(): void {
    this.evicted = true;
    this.home.remove(this);
    for (const part of [this, ...this.layers, ...this.keptScores.all]) this.home.budget.forget(part);
  }

  /** The first layer takes the whole board with it. */
  drop(layer: Layer): void {
    if (layer === this.first) return this.evict();
    this.home.budget.forget(layer);
    this.layers.delete(layer);
    for (const [id, owner] of this.byColumn) if (owner === layer) this.byColumn.delete(id);
  }

  follow(sequence: number, change: ReactantChange): void {
    for (const layer of this.layers) layer.follow(sequence, change);
  }

  /** From now on its sums are over these reaction types. Any that it has not been told of must have had no reactions yet. */
  useTypes(types: readonly ReactionType[]): void {
    for (const layer of this.layers) {
      if (layer.isLoading) this.drop(layer);
      else layer.useTypes(types);
    }
  }

  has({ columnIds }: Needs): boolean {
    const isLoaded = (layer: Layer | undefined): boolean => layer?.loadedAt !== undefined;
    return !this.evicted && isLoaded(this.first) && columnIds.every((id) => isLoaded(this.byColumn.get(id)));
  }

  columnOf(measure: Measure, span: Span): Column {
    return this.byColumn.get(columnId(measure, span))!.columns.get(measure.id)!;
  }

  referenceOf(sum: Sum, span: Span): number {
    return (this.byColumn.get(columnId(sum, span)) as ReactionLayer).reference;
  }

  /** Loads what it lacks, or waits for whoever is loading that. It gives up quietly if it is evicted meanwhile. */
  async load(needs: Needs, from: Scanner = this.home.source): Promise<void> {
    const { refusals, budget } = this.home;
    const id = JSON.stringify([this.type, this.group, needs.columnIds]);
    if (refusals.has(id)) throw budget.refusal();
    this.loadsUnderWay++;
    try {
      await this.loadLayers(needs, from);
    } catch (error) {
      if (error instanceof PlauditError && error.code === "LIMIT_EXCEEDED") refusals.set(id, true);
      throw error;
    } finally {
      this.loadsUnderWay--;
    }
  }

  /**
   * Brings the columns up to the present, which the log alone cannot do: reactions leave a period, for example. False if
   * that takes another call, or a new load. The log must have been followed up to this very snapshot.
   */
  async refresh(snapshot: Queryable, needs: Needs, now: number): Promise<boolean> {
    if (!this.has(needs)) return false;
    const { slots, ranked } = this.members;
    const used = this.layersFor(needs);
    const owners = needs.ofOwners ? (this.columnOf({ id: "owner" }, needs.span) as OwnerColumn) : undefined;
    const isAheadOfLog = used.some(({ loadedAt = 0 }) => loadedAt > this.home.sequence);
    if (isAheadOfLog || slots - ranked > Math.max(MAX_VACANT_SLOTS, ranked)) {
      this.evict();
      return false;
    }
    for (const layer of used) {
      const freshness = layer instanceof ReactionLayer ? await layer.refresh(snapshot, now) : "exact";
      if (freshness === "lost") this.drop(layer);
      if (freshness !== "exact") return false;
    }
    return owners?.readRefs(this.store, snapshot) ?? true;
  }

  /** The earliest that these columns can change with no write. */
  expiryOf(needs: Needs): number {
    return Math.min(...this.layersFor(needs).map(({ expiresAt }) => expiresAt));
  }

  scoresOf(id: string): Scores | undefined {
    return this.keptScores.get(id);
  }

  /** Counts the columns as just used, by this many reads, and keeps the scores that were made from them if there is room. */
  keep(needs: Needs, scores: Scores, reads: number, watch?: RankingWatch): void {
    if (this.evicted) return;
    const { budget } = this.home;
    const kept = scores.isPersonal && !watch ? undefined : this.keptScores.keep(scores);
    for (const layer of this.layersFor(needs)) this.markUsed(layer);
    const parts = this.partsFor(needs);
    for (const part of kept ? [kept, ...parts] : parts) {
      part.reads += reads;
      watch?.claim(part.watchers);
    }
    if (!budget.fits(parts)) this.evict();
    budget.use(parts, kept);
  }

  private async loadLayers(needs: Needs, from: Scanner): Promise<void> {
    const { measures, span } = needs;
    const missing = (): Measure[] =>
      measures.filter((measure) => !this.byColumn.has(columnId(measure, span)));
    const stored = (): Measure[] => missing().filter((measure) => !needsReactions(measure, span));
    if (this.evicted) return;
    this.first ??= this.begin(new StoredLayer(this, stored(), true), needs, from);
    await this.first.loading;
    if (this.evicted) return;
    if (stored().length > 0) await this.begin(new StoredLayer(this, stored(), false), needs, from).loading;
    // The part that some reacters gave is read through another index than a whole sum, and so is a layer of its own.
    for (const areParts of [false, true]) {
      const sums = (): Sum[] =>
        missing()
          .filter((measure) => needsReactions(measure, span))
          .filter(({ reacterIds }) => areParts === (reacterIds !== undefined));
      // Somebody else may have loaded them by the time that this load has its turn.
      if (sums().length > 0) await this.windowLoads(() => this.loadWindow(sums(), needs, from));
    }
    for (const id of needs.columnIds) await this.byColumn.get(id)?.loading;
  }

  private async loadWindow(sums: readonly Sum[], needs: Needs, from: Scanner): Promise<void> {
    if (sums.length === 0 || this.evicted) return;
    const added = this.begin(new ReactionLayer(this, sums, needs.span), needs, from);
    await added.loading;
    // It counts as just used, or windows that were read during its load would outlast it.
    this.markUsed(added);
    const windows = [...this.layers].filter((layer) => layer instanceof ReactionLayer);
    for (const old of surplusOf(windows, MAX_WINDOWS)) this.drop(old);
  }

  private markUsed(layer: Layer): void {
    if (this.layers.delete(layer)) this.layers.add(layer);
  }

  /** All that the budget must hold for these columns. */
  private partsFor(needs: Needs): Cached[] {
    const layers = this.layersFor(needs);
    this.mostRows = Math.max(this.mostRows, ...layers.map((layer) => layer.rows));
    return [...layers.filter((layer) => layer !== this.first), this];
  }

  private layersFor({ columnIds }: Needs): Layer[] {
    const layers = this.first ? [this.first] : [];
    for (const id of columnIds) {
      const layer = this.byColumn.get(id);
      if (layer && !layers.includes(layer)) layers.push(layer);
    }
    return layers;
  }

  private begin(layer: Layer, needs: Needs, from: Scanner): Layer {
    this.layers.add(layer);
    for (const id of layer.columns.keys()) this.byColumn.set(`${layer.span.id} ${id}`, layer);
    layer.loading = this.fill(layer, needs, from).finally(() => {
      if (layer.isLoading) this.drop(layer);
    });
    return layer;
  }

  /** It ends quietly, with the layer not loaded, if that is of no use any more or cannot come from one snapshot. */
  private fill(layer: Layer, needs: Needs, from: Scanner): Promise<void> {
    const { store, budget, sequence: followedThrough } = this.home;
    const isFirst = this.first === undefined;
    const checkRoom = (): void => {
      if (this.evicted || !this.layers.has(layer)) throw new Unwanted();
      budget.use(this.partsFor(needs));
    };
    let begun = false;
    return from.scan(async (snapshot) => {
      // A replica that fails hands the work to the primary, which must not add to what the replica began.
      if (begun) return;
      begun = true;
      const { sequence, typesVersion } = await store.state(snapshot);
      if (sequence < followedThrough) return;
      const { all } =
        typesVersion === needs.catalog.version ? needs.catalog : await store.catalog(snapshot, typesVersion);
      if (!haveSameFactors(all, needs.catalog.all)) return;
      if (isFirst) {
        const count = await countInScope(this, snapshot);
        if (count * LEAST_BYTES_PER_REACTANT > budget.maxBytes) throw budget.refusal();
        this.members.reserve(count);
      }
      try {
        checkRoom();
        await layer.load(snapshot, sequence, checkRoom);
      } catch (error) {
        if (!(error instanceof Unwanted)) throw error;
      }
    });
  }
}

/** Stops the load of a layer that is of no use any more. */
class Unwanted extends Error {}
