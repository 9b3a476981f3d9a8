/** A layer is some of a board's columns. They are loaded together from one snapshot, and then follow the log. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Queryable } from "../../database/database.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import type { ReactantChange } from "../../storage/reactant-changes.js";
import { emptyColumn } from "./board-columns.js";
import type { Column } from "./column.js";
import { isSum, type Measure, type Span } from "./measures.js";
import type { Cached } from "./memory-budget.js";
import { ROWS_PER_STEP } from "./paging.js";
import type { BoardScope } from "./scope.js";

/** What a layer costs while it holds nothing. */
const EMPTY_BYTES = 1500;

export interface Field<Of extends Measure = Measure> {
  readonly measure: Of;
  readonly column: Column;
}

/** The board that a layer is part of. */
export interface LayerHome extends BoardScope {
  drop(layer: Layer): void;
}

export abstract class Layer<Of extends Measure = Measure> implements Cached {
  reads = 0;
  readonly watchers = { count: 0 };
  /** By the id of the measure. */
  readonly columns = new Map<string, Column>();
  /** Set by its board, for other readers to wait on. It also resolves if the load was given up. */
  loading: Promise<void> | undefined;
  /** The last commit that its snapshot held. Undefined until it is loaded. */
  loadedAt: number | undefined;
  protected fields: readonly Field<Of>[];
  /** The changes that were logged while it loaded. Its snapshot may hold some of them already. */
  private waiting: (readonly [sequence: number, change: ReactantChange])[] = [];

  constructor(
    protected readonly scope: LayerHome,
    measures: readonly Of[],
    readonly span: Span,
  ) {
    this.fields = measures.map((measure) => this.fieldOf(measure, emptyColumn(measure)));
  }

  /** About how many rows the database would read to load it again. */
  abstract get rows(): number;

  get bytes(): number {
    let bytes = EMPTY_BYTES;
    for (const { column } of this.fields) bytes += column.bytes;
    return bytes;
  }

  get isLoading(): boolean {
    return this.loadedAt === undefined;
  }

  /** The earliest that it can change with no write. */
  get expiresAt(): number {
    return Infinity;
  }

  evict(): void {
    this.scope.drop(this);
  }

  /** `checkRoom` is called as it grows, and throws to stop it. */
  async load(snapshot: Queryable, sequence: number, checkRoom: () => void): Promise<void> {
    await this.read(snapshot, checkRoom);
    while (this.waiting.length > 0) {
      for (const [at, change] of this.waiting.splice(0, ROWS_PER_STEP)) if (at > sequence) this.apply(change);
      if (this.waiting.length > 0) await nextTurn();
    }
    this.loadedAt = sequence;
  }

  follow(sequence: number, change: ReactantChange): void {
    if (this.loadedAt === undefined) this.waiting.push([sequence, change]);
    else if (sequence > this.loadedAt) this.apply(change);
  }

  /** See `Board.useTypes`. It must have been loaded. */
  useTypes(types: readonly ReactionType[]): void {
    this.fields = this.fields.map(({ measure, column }) => {
      if (!isSum(measure)) return { measure, column };
      const sum = { ...measure, ...measure.over(types) };
      return this.fieldOf(
        sum,
        sum.scale === measure.scale ? column : column.scaled(sum.scale, measure.scale),
      );
    });
  }

  private fieldOf(measure: Of, column: Column): Field<Of> {
    this.columns.set(measure.id, column);
    return { measure, column };
  }

  protected abstract read(snapshot: Queryable, checkRoom: () => void): Promise<void>;
  protected abstract apply(change: ReactantChange): void;
}
