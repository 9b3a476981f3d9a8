/** Reactants, reacters and reactions as callers see them, built from records. */
import { weightOf } from "../../domain/influence.js";
import {
  counterOf,
  isSealed,
  totalOf,
  type BriefReaction,
  type ReactantRecord,
  type ReacterRecord,
  type ReactionRecord,
} from "../../domain/model.js";
import type { Flags } from "../../domain/moderation.js";
import { roundScore } from "../../domain/orders.js";
import { accepts, toHundredths, type Catalog, type ReactionType } from "../../domain/reaction-types.js";
import { ERASED_TYPE, type Ref } from "../../domain/refs.js";
import { toTheMinute } from "../../domain/time.js";
import type { Layout } from "../../storage/layout.js";
import type { StoreState } from "../../storage/entities/store.js";
import type { CursorCipher } from "../../storage/cursor-cipher.js";

export type Extra = Record<string, unknown> | null;

/** All of one reacter's reactions to a reactant, where the code that read the reactant had them at hand. */
export interface KnownReactions {
  readonly reacter: Ref;
  readonly reactions: readonly BriefReaction[];
}

export interface CounterView {
  readonly type: ReactionType;
  readonly count: number;
  readonly weight: number;
  readonly meanRate: number | null;
  readonly reactant: ReactantView;
}

/** Copied or compared, it is just its two figures. */
export class TotalView {
  readonly #reactant: Ref;

  constructor(
    reactant: Ref,
    readonly count: number,
    readonly weight: number,
  ) {
    this.#reactant = reactant;
  }

  get reactant(): Ref {
    return this.#reactant;
  }
}

/** All that a reactant's reactions show in it. */
export interface Counts {
  readonly version: number;
  readonly counters: readonly CounterView[];
  readonly total: TotalView;
}

export interface ReactantView extends Ref, Counts {
  /** The row's id; null while it is not registered. */
  readonly rowId: number | null;
  readonly registered: boolean;
  readonly group: string | null;
  readonly tags: readonly string[];
  readonly hidden: boolean;
  readonly createdAt: Date | null;
  /** Whether a caller may see it is not decided here. */
  readonly owner: Ref | null;
  readonly closesAt: Date | null;
  readonly revealsAt: Date | null;
  /** Set while it is sealed: what all but staff get in place of its own counts. */
  readonly sealedCounts: Counts | undefined;
  readonly mergedIntoId: number | null;
  /** It may have reactions that its counters leave out. */
  readonly hadUncounted: boolean;
  readonly extra: Extra;
  readonly catalog: Catalog;
  readonly known: KnownReactions | undefined;
}

export interface ReacterView extends Ref, Flags {
  /** The row's id; null while it is not registered. */
  readonly rowId: number | null;
  readonly registeredAt: number | null;
  /** Whether a caller may see it is not decided here. */
  readonly influence: number;
  readonly extra: Extra;
}

export interface ReactionView {
  readonly id: string;
  readonly type: ReactionType;
  readonly rate: number;
  readonly weight: number;
  readonly createdAt: Date;
  readonly extra: Extra;
  readonly reactant: ReactantView;
  /** Null when the reacter was deleted. Whether a caller may see it is not decided here. */
  readonly reacter: ReacterView | null;
}

/** The moment that a reactant was read at. A ledger is one. */
export interface Moment {
  readonly catalog: Catalog;
  readonly state: Pick<StoreState, "lastDeletion">;
  readonly now: number;
}

export function viewReactant(
  layout: Layout,
  { catalog, state, now }: Moment,
  ref: Ref,
  record: ReactantRecord | undefined,
  known?: KnownReactions,
): ReactantView {
  const total = record && totalOf(record, catalog);
  const counters: CounterView[] = [];
  const revealsAt = record?.revealsAt ?? null;
  const zeros: CounterView[] | undefined = isSealed({ revealsAt }, now) ? [] : undefined;
  // No write marks the reveal, so the version rises by itself.
  const reveals = revealsAt !== null && !zeros ? 1 : 0;
  const reactant: ReactantView = {
    type: ref.type,
    key: ref.key,
    rowId: record?.id ?? null,
    registered: record !== undefined,
    group: record?.group ?? null,
    tags: record?.tags ?? [],
    hidden: record?.hidden ?? false,
    createdAt: record ? new Date(record.createdAt) : null,
    owner: record?.owner ?? null,
    closesAt: typeof record?.closesAt === "number" ? new Date(record.closesAt) : null,
    revealsAt: revealsAt === null ? null : new Date(revealsAt),
    sealedCounts: zeros && {
      version: Math.max(record?.sealedVersion ?? 0, catalog.version),
      counters: zeros,
      total: new TotalView(ref, 0, 0),
    },
    mergedIntoId: record?.mergedIntoId ?? null,
    hadUncounted: record?.hadUncounted ?? false,
    // A changed reaction type changes every reactant's counters.
    version: Math.max(record?.version ?? state.lastDeletion, catalog.version) + reveals,
    counters,
    total: new TotalView(ref, total?.count ?? 0, (total?.weight ?? 0) / 100),
    extra: record ? layout.extra.reactants.present(record.extra) : null,
    catalog,
    known,
  };
  for (const type of catalog.all) {
    if (!accepts(type, ref.type)) continue;
    const { count = 0, rates = 0, weightedRates = 0 } = (record && counterOf(record.counters, type.id)) ?? {};
    const meanRate = count === 0 ? null : roundScore(rates / count / 100);
    counters.push({ type, count, weight: weightOf(type, weightedRates) / 100, meanRate, reactant });
    zeros?.push({ type, count: 0, weight: 0, meanRate: null, reactant });
  }
  return reactant;
}

/** When a view that was read earlier stops being right with no write. */
export function expiryOf({ sealedCounts, revealsAt }: ReactantView): number {
  return sealedCounts && revealsAt ? revealsAt.getTime() : Infinity;
}

export function viewReacter(layout: Layout, ref: Ref, record: ReacterRecord | undefined): ReacterView {
  const extra = record ? layout.extra.reacters.present(record.extra) : null;
  const { id: rowId = null, banned = false, discounted = false, registeredAt = null } = record ?? {};
  const influence = record?.influence ?? layout.startingInfluence(ref.type);
  return { type: ref.type, key: ref.key, rowId, banned, discounted, registeredAt, influence, extra };
}

/** Null for a reacter that was deleted, or whose key was erased. */
export function viewAuthor(layout: Layout, record: ReacterRecord | undefined): ReacterView | null {
  return record && record.type !== ERASED_TYPE ? viewReacter(layout, record, record) : null;
}

export function viewReaction(
  layout: Layout,
  reaction: ReactionRecord,
  type: ReactionType,
  reactant: ReactantView,
  reacter: ReacterRecord | undefined,
): ReactionView {
  return {
    id: String(reaction.id),
    type,
    rate: reaction.rate / 100,
    weight: weightOf(type, reaction.rate, reaction.influence) / 100,
    createdAt: new Date(reaction.createdAt),
    extra: layout.extra.reactions.present(reaction.extra),
    reactant,
    reacter: viewAuthor(layout, reacter),
  };
}

/** A private reaction as an outsider sees it: nothing in it shows who made it, their influence, or when to less than a minute. */
export function veilReaction(reaction: ReactionView, cipher: CursorCipher): ReactionView {
  return {
    ...reaction,
    id: cipher.reactionIds.encrypt(Number(reaction.id)),
    weight: weightOf(reaction.type, toHundredths(reaction.rate)) / 100,
    createdAt: toTheMinute(reaction.createdAt),
    extra: null,
    reacter: null,
  };
}
