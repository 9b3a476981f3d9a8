/** One transaction's view of the store: what it loaded, and what it decided. Nothing here touches a database. */
import type { StoredExtra } from "../../domain/extra-columns.js";
import { addTo } from "../../domain/grouping.js";
import { weightOf } from "../../domain/influence.js";
import {
  addToCounters,
  isClosed,
  isSealed,
  sameSettings,
  type ReactantRecord,
  type ReacterRecord,
  type ReactionRecord,
  type ReactionCount,
} from "../../domain/model.js";
import type { Flags } from "../../domain/moderation.js";
import type { Catalog, ReactionType } from "../../domain/reaction-types.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { ScopedDiscounts } from "../../domain/scoped-discounts.js";
import type { ModerationRow } from "../../storage/entities/moderation-entry.js";
import { INFLUENCED, UNCOUNTED, type EventRecord } from "../../storage/entities/reaction-event.js";
import type { Write } from "../../database/sql.js";
import type { RegistrationCountRow } from "../../storage/entities/registration-count.js";
import type { StoreState } from "../../storage/entities/store.js";
import { tombstoneName } from "../../storage/entities/tombstone.js";
import type { Layout } from "../../storage/layout.js";
import { Draft } from "./draft.js";

export interface ReactionValues {
  readonly rate: number;
  readonly influence: number;
  readonly createdAt: number;
  readonly extra: StoredExtra;
}

/** How a change to a reaction is logged: as an event, as one that names no reacter, or not at all. */
export type Announcement = "event" | "nameless" | "silent";

type MaybeReaction = ReactionRecord | undefined;

const ifCounted = (reaction: MaybeReaction): MaybeReaction => (reaction?.uncounted ? undefined : reaction);

const countsAlike = (a: MaybeReaction, b: MaybeReaction): boolean =>
  a?.rate === b?.rate && a?.influence === b?.influence && a?.uncounted === b?.uncounted;

const countOf = ({ typeId, rate, influence }: ReactionRecord, count: 1 | -1): ReactionCount => ({
  typeId,
  rate,
  influence,
  count,
});

/** The kind of event for a change between two counted versions of a reaction. */
function kindOf(before: MaybeReaction, after: MaybeReaction): EventRecord["kind"] {
  if (before && after) return before.rate === after.rate ? INFLUENCED : "RATE_CHANGED";
  if (before) return "REMOVED";
  return after ? "ADDED" : UNCOUNTED;
}

const pairKey = (reacterId: number, reactantId: number): string => `${reacterId}:${reactantId}`;

export interface Budgets {
  /** In hundredths: what the reacter has left of the type's budget, in the group of that reactant. */
  left(reacter: ReacterRecord, reactant: ReactantRecord, type: ReactionType): number;
}

export class Ledger {
  private readonly undo: (() => void)[] = [];
  readonly reactants = new Draft<ReactantRecord>(this.undo);
  readonly reacters = new Draft<ReacterRecord>(this.undo);
  /** By reacter and reactant. */
  readonly reactions = new Draft<readonly ReactionRecord[]>(this.undo);
  /** By name. Only those of the needed reactants and reacters that are not registered are loaded. */
  readonly tombstones = new Draft<Flags>(this.undo);
  /** By registrant. Only those who need a reactant that is not registered are loaded. */
  readonly registrationCounts = new Draft<Omit<RegistrationCountRow, "registrant">>(this.undo);
  readonly events: EventRecord[] = [];
  /** New entries of the moderation log. */
  readonly entries: ModerationRow[] = [];
  /** Further statements, which run after the ledger's own. */
  readonly writes: Write[] = [];
  /** The ids of reactants whose aggregate rows are all written anew. */
  readonly repaired = new Set<number>();
  /** The ids of reactants that came into a discount's scope, and whose stored reactions a job has yet to take out. */
  readonly enteredScope = new Set<number>();
  /** Loaded only for the reacters who are held to a budget. */
  budgets: Budgets | undefined;
  state: StoreState;
  /** Set when live values may have changed without any reactant changing. */
  wakeAll = false;

  constructor(
    readonly layout: Layout,
    readonly storedState: Readonly<StoreState>,
    readonly catalog: Catalog,
    public discounts: ScopedDiscounts,
    readonly now: number,
  ) {
    this.state = { ...storedState };
  }

  /** Runs one caller's change, or a part of one. If it throws, the ledger is left as it was. */
  attempt<Result>(change: () => Result): Result {
    const [state, discounts, undoCount] = [{ ...this.state }, this.discounts, this.undo.length];
    const [eventCount, entryCount, writeCount] = [
      this.events.length,
      this.entries.length,
      this.writes.length,
    ];
    try {
      return change();
    } catch (error) {
      for (const revert of this.undo.splice(undoCount).reverse()) revert();
      this.state = state;
      this.discounts = discounts;
      this.events.length = eventCount;
      this.entries.length = entryCount;
      this.writes.length = writeCount;
      throw error;
    }
  }

  /** Each `adopt` method notes records as they are stored in the database. */
  adoptReactants(reactants: Iterable<ReactantRecord>): void {
    for (const reactant of reactants) this.reactants.stored.set(refId(reactant), reactant);
  }

  adoptReacters(reacters: Iterable<ReacterRecord>): void {
    for (const reacter of reacters) this.reacters.stored.set(refId(reacter), reacter);
  }

  /** A pair that the ledger holds already is left as it is. */
  adoptReactions(reactions: readonly ReactionRecord[]): void {
    const read = new Map<string, ReactionRecord[]>();
    for (const it of reactions) addTo(read, pairKey(it.reacterId, it.reactantId), it);
    for (const [key, pair] of read) if (!this.reactions.stored.has(key)) this.reactions.stored.set(key, pair);
  }

  reactant(ref: Ref): ReactantRecord | undefined {
    return this.reactants.get(refId(ref));
  }

  reacter(ref: Ref): ReacterRecord | undefined {
    return this.reacters.get(refId(ref));
  }

  tombstone(role: "reactant" | "reacter", ref: Ref): Flags | undefined {
    return this.tombstones.get(tombstoneName(role, ref));
  }

  reactionsOf(
    reacter: { id: number } | undefined,
    reactant: { id: number } | undefined,
  ): readonly ReactionRecord[] {
    return (reacter && reactant && this.reactions.get(pairKey(reacter.id, reactant.id))) ?? [];
  }

  /** Each counted reaction that came or went. One with a new rate goes at the old rate, and comes at the new. */
  forEachCountedChange(note: (reaction: ReactionRecord, sign: 1 | -1) => void): void {
    for (const [pair, after = []] of this.reactions.changed) {
      const before = this.reactions.stored.get(pair) ?? [];
      for (const reaction of before) if (!reaction.uncounted && !after.includes(reaction)) note(reaction, -1);
      for (const reaction of after) if (!reaction.uncounted && !before.includes(reaction)) note(reaction, 1);
    }
  }

  typeOf(reaction: ReactionRecord): ReactionType {
    const type = this.catalog.withId(reaction.typeId);
    if (!type) throw new Error(`Reaction ${reaction.id} has a type that does not exist.`);
    return type;
  }

  /** Whether that reacter's reactions to that reactant are left out of every count. */
  isDiscounted(reacter: ReacterRecord, reactant: Ref): boolean {
    if (reacter.discounted || this.discounts.isEmpty) return reacter.discounted;
    return this.discounts.cover(reacter.id, this.reactant(reactant)!);
  }

  nextId(): number {
    return ++this.state.lastId;
  }

  /**
   * Stores the reactant under its next version. Each reactant counts its own changes, because a shared number would
   * show that two of them changed together. No version exceeds `state.sequence`, so that can be used to raise them all.
   */
  saveReactant(reactant: Omit<ReactantRecord, "version">): ReactantRecord {
    const { typesVersion, lastDeletion } = this.state;
    const before = this.reactant(reactant);
    // Version 0 means that its total was lost. Its real version is then unknown, so continue from the highest possible.
    const shown = before ? before.version || this.state.sequence : lastDeletion;
    // A reactant whose `revealsAt` has passed is shown one version higher, which a new `revealsAt` must get past.
    const step = before && before.revealsAt !== reactant.revealsAt ? 2 : 1;
    const saved = { ...reactant, version: Math.max(shown, typesVersion) + step };
    if (isSealed(saved, this.now)) {
      saved.sealedVersion = this.sealedVersionOf(before, saved);
      this.state.sealedUntil = Math.max(this.state.sealedUntil, saved.revealsAt!);
    }
    this.state.sequence += step;
    this.reactants.set(refId(saved), saved);
    return saved;
  }

  /** The real version rises with each vote, which would give a sealed reactant's votes away. This one rises only with its settings. */
  private sealedVersionOf(before: ReactantRecord | undefined, after: ReactantRecord): number | null {
    if (!before || !isSealed(before, this.now)) return after.version;
    if (sameSettings(before, after)) return before.sealedVersion;
    return Math.max(before.sealedVersion ?? 0, this.state.typesVersion) + 1;
  }

  saveReacter(reacter: ReacterRecord): ReacterRecord {
    this.reacters.set(refId(reacter), reacter);
    return reacter;
  }

  changeCatalog(write: Write): void {
    this.writes.push(write);
    this.touchAll();
  }

  /** Raises every reactant's version, for a change that shows in reactants without altering their rows. */
  touchAll(): void {
    this.state.typesVersion = ++this.state.sequence;
    this.wakeAll = true;
  }

  addReaction(
    reacter: ReacterRecord,
    reactant: ReactantRecord,
    type: ReactionType,
    { rate, influence, createdAt, extra }: ReactionValues,
    announcement: Announcement,
  ): ReactionRecord {
    const id = this.nextId();
    const reaction = {
      id,
      reacterId: reacter.id,
      reactantId: reactant.id,
      typeId: type.id,
      rate,
      influence,
      createdAt,
      uncounted: this.isDiscounted(reacter, reactant),
      extra,
    };
    this.replaceReaction(reactant, undefined, reaction, announcement);
    return reaction;
  }

  /** Sets any of its values, and whether it counts. */
  updateReaction(
    reacter: ReacterRecord,
    reactant: Ref,
    before: ReactionRecord,
    values: Partial<ReactionValues>,
    announcement: Announcement,
  ): void {
    const after = { ...before, ...values, uncounted: this.isDiscounted(reacter, reactant) };
    this.replaceReaction(reactant, before, after, countsAlike(before, after) ? "silent" : announcement);
  }

  /**
   * Puts a reaction that was just removed back with its id, for another reacter or on another reactant. On a
   * closed reactant it keeps its influence.
   */
  restoreReaction(
    reacter: ReacterRecord,
    reactant: ReactantRecord,
    reaction: ReactionRecord,
    announcement: Announcement = "event",
  ): void {
    const moved = {
      ...reaction,
      reacterId: reacter.id,
      reactantId: reactant.id,
      influence: isClosed(reactant, this.now) ? reaction.influence : reacter.influence,
      uncounted: this.isDiscounted(reacter, reactant),
    };
    this.replaceReaction(reactant, undefined, moved, announcement);
  }

  /** Marks private events as withheld from outsiders: those from the index `from` on that pass the test. */
  withholdEvents(from: number, passes: (event: EventRecord) => boolean = () => true): void {
    for (const [at, event] of this.events.slice(from).entries()) {
      if (!event.publicReacter && passes(event)) this.events[from + at] = { ...event, withheld: true };
    }
  }

  removeReaction(reactant: Ref, reaction: ReactionRecord, announcement: Announcement): void {
    this.replaceReaction(reactant, reaction, undefined, announcement);
  }

  /** The one place where a reaction changes, so that its counter, its reactant's version and its event always agree. */
  private replaceReaction(
    ref: Ref,
    before: MaybeReaction,
    after: MaybeReaction,
    announcement: Announcement,
  ): void {
    const [countedBefore, countedAfter] = [ifCounted(before), ifCounted(after)];
    const reaction = countedAfter ?? countedBefore ?? after ?? before;
    const reactant = this.reactant(ref);
    if (!reaction || !reactant) throw new Error("A reaction changed on a reactant that was not loaded.");

    const key = pairKey(reaction.reacterId, reaction.reactantId);
    const others = (this.reactions.get(key) ?? []).filter(({ id }) => id !== reaction.id);
    this.reactions.set(key, after ? [...others, after] : others);
    let { counters } = reactant;
    if (countedAfter) counters = addToCounters(counters, countOf(countedAfter, 1));
    if (countedBefore) counters = addToCounters(counters, countOf(countedBefore, -1));
    this.saveReactant({
      ...reactant,
      hadUncounted: reactant.hadUncounted || after !== countedAfter,
      counters,
    });
    const { sequence } = this.state;
    if (announcement === "silent") {
      if (!countsAlike(before, after)) this.state.lastSilentChange = sequence;
      return;
    }

    const type = this.typeOf(reaction);
    this.state.lastEvent = sequence;
    this.events.push({
      sequence,
      kind: kindOf(countedBefore, countedAfter),
      occurredAt: this.now,
      reactionId: reaction.id,
      typeName: type.name,
      reactant,
      group: reactant.group,
      reacterId: announcement === "nameless" ? null : reaction.reacterId,
      publicReacter: type.publicReacters,
      withheld: false,
      sealed: isSealed(reactant, this.now),
      rate: reaction.rate,
      previousRate: countedBefore && countedAfter ? countedBefore.rate : null,
      weight: weightOf(type, reaction.rate),
      influence: reaction.influence,
      previousInfluence: countedBefore && countedAfter ? countedBefore.influence : null,
      createdAt: reaction.createdAt,
    });
  }
}
