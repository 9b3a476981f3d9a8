/** Events as subscribers get them, and the filter that picks them. */
import { undecryptableCursor } from "../domain/cursors.js";
import { PlauditError } from "../domain/errors.js";
import { isSealed, type EventKind } from "../domain/model.js";
import { matchName, type Catalog } from "../domain/reaction-types.js";
import { canonicalKey, checkGroup, checkName, refId, type Ref } from "../domain/refs.js";
import { viewAuthor, type ReacterView } from "../reactions/read/views.js";
import type { Queryable } from "../database/database.js";
import type { EventRecord } from "../storage/entities/reaction-event.js";
import { readEvents } from "../storage/event-log.js";
import { allOf, sql, type Sql } from "../database/sql.js";
import type { Store } from "../storage/store.js";

const EVENTS_PER_READ = 200;
/** A filter that few events pass still scans no more of the log than this in one statement. */
const SPAN_PER_READ = 2000;

export interface EventFilter {
  kind?: EventKind;
  reactantType?: string | null;
  key?: string | null;
  group?: string | null;
  reactionType?: string | null;
}

/**
 * What an outsider gets of an event.
 * - public: all of it.
 * - nameless: all but the reacter. Its type was deleted, and may have turned private before that.
 * - private: the event with nothing that shows who, or exactly when.
 * - withheld: nothing.
 */
export type Secrecy = "public" | "nameless" | "private" | "withheld";

export interface EventView {
  readonly sequence: number;
  readonly cursor: string;
  readonly kind: EventKind;
  readonly previousRate: number | null;
  readonly occurredAt: Date;
  readonly secrecy: Secrecy;
  /** Its reactant was sealed at the time, or is now. */
  readonly sealed: boolean;
  /** Whether the store had had a public type when the event was read. */
  readonly hadPublicType: boolean;
  /** Whether its reactant is hidden now, which makes its group private. It needs `withReactants`. */
  readonly hidden: boolean;
  /** Its reactant's owner now. It needs `withReactants`. */
  readonly owner: Ref | null;
  /** The weight without the influence, which would tell outsiders whose a private reaction is. */
  readonly weightWithoutInfluence: number;
  readonly reaction: {
    readonly reactionId: string;
    readonly type: string;
    readonly rate: number;
    readonly weight: number;
    readonly createdAt: Date;
    readonly reactant: Ref;
    /** The reactant's group at the time. */
    readonly group: string | null;
    /** Null when the reacter was deleted. */
    readonly reacter: ReacterView | null;
  };
}

export function eventCursor(store: Store, sequence: number): string {
  return store.cipher.eventCursors.encrypt(sequence);
}

export function cursorSequence(store: Store, cursor: string): number {
  const [sequence, unused] = store.cipher.eventCursors.decrypt(cursor) ?? [];
  if (sequence !== undefined && unused === 0) return sequence;
  throw undecryptableCursor(cursor);
}

function secrecyOf(event: EventRecord, catalog: Catalog): Secrecy {
  // The type must be public both at the event and now, since it can have changed either way in between.
  if (!event.publicReacter) return event.withheld ? "withheld" : "private";
  const type = catalog.find(event.typeName);
  if (!type) return "nameless";
  return type.publicReacters ? "public" : "private";
}

export function cursorExpired(): PlauditError {
  return new PlauditError(
    "CURSOR_EXPIRED",
    "Events after this cursor are no longer in the log (limits.eventRetentionHours). " +
      "Read the current state, and subscribe from eventCursor.",
  );
}

/** A filter that has been checked. */
export interface EventMatcher {
  readonly key: string | undefined;
  /** Lets through at least the events that `matches` does. */
  readonly condition: Sql;
  matches(event: EventView): boolean;
}

/** With a catalog it refuses an unknown reaction type. Without one, the type may come and go. */
export function eventMatcher(store: Store, filter: EventFilter, catalog?: Catalog): EventMatcher {
  const checked = <Value>(
    given: string | null | undefined,
    check: (text: string) => Value,
  ): Value | undefined => (typeof given === "string" ? check(given) : undefined);
  const { kind } = filter;
  const type = checked(filter.reactantType, (text) => checkName(text, "reactant type"));
  const key = checked(filter.key, (text) =>
    canonicalKey(text, store.layout.reactantKey.type, "reactant key"),
  );
  const group = checked(filter.group, checkGroup);
  const name = checked(filter.reactionType, (text) => catalog?.named(text).name ?? text);
  const folded = checked(name, matchName);
  // Every event passes every stream's filter, and folding a name takes far longer than looking it up.
  const verdicts = new Map<string, boolean>();
  const isNamed = (typeName: string): boolean => {
    if (!verdicts.has(typeName)) verdicts.set(typeName, folded === matchName(typeName));
    return verdicts.get(typeName) === true;
  };
  return {
    key,
    condition: allOf(
      kind && sql`e.kind = ${kind}`,
      type !== undefined && sql`e.reactant_type = ${type}`,
      key !== undefined && sql`e.reactant_key = ${key}`,
      group !== undefined && sql`e.group_key = ${group}`,
    ),
    matches: ({ kind: itsKind, reaction }) =>
      (kind === undefined || kind === itsKind) &&
      (type === undefined || type === reaction.reactant.type) &&
      (key === undefined || key === reaction.reactant.key) &&
      (group === undefined || group === reaction.group) &&
      (name === undefined || isNamed(reaction.type)),
  };
}

/** Those of these reactants that are hidden, sealed or owned, by `refId`. An event needs nothing of the others. */
async function readReactantsOfEvents({ records }: Store, from: Queryable, refs: readonly Ref[], now: number) {
  if (refs.length === 0) return undefined;
  const matters = sql`(r.hidden + 0 = 1 OR r.reactions_reveal_at > ${now} OR r.owning_reacter_id + 0 > 0)`;
  const reactants = await records.readReactants(from, allOf(matters, records.reactantIsOneOf(refs)));
  return new Map(reactants.map((reactant) => [refId(reactant), reactant]));
}

interface ReadOptions {
  readonly matching?: Sql;
  readonly from?: Queryable;
  /** Costs a second query. While any reactant is sealed, that is made regardless. */
  readonly withReactants?: boolean;
}

/** The next events in `(after, until]`, and the number up to which that is all of them. */
export async function nextEvents(
  store: Store,
  after: number,
  until: number,
  { matching = allOf(), from = store.database, withReactants = false }: ReadOptions = {},
): Promise<{ events: EventView[]; through: number; expired: boolean }> {
  const end = Math.min(until, after + SPAN_PER_READ);
  const { events, trimmed, typesVersion, sealedUntil } = await readEvents(store, from, {
    after,
    through: end,
    limit: EVENTS_PER_READ,
    matching,
  });
  const catalog = await store.catalog(store.database, typesVersion);
  const now = store.clock.now();
  const refs = withReactants || now < sealedUntil ? events.map(({ event }) => event.reactant) : [];
  const reactants = await readReactantsOfEvents(store, from, refs, now);
  return {
    expired: trimmed > after,
    through: events[EVENTS_PER_READ - 1]?.event.sequence ?? end,
    events: events.map(({ event, reacter }) => {
      const reactant = reactants?.get(refId(event.reactant));
      return {
        sequence: event.sequence,
        cursor: eventCursor(store, event.sequence),
        kind: event.kind,
        previousRate: event.previousRate === null ? null : event.previousRate / 100,
        occurredAt: new Date(event.occurredAt),
        secrecy: secrecyOf(event, catalog),
        sealed: event.sealed || (reactant !== undefined && isSealed(reactant, now)),
        hadPublicType: catalog.hadPublicType,
        hidden: reactant?.hidden ?? false,
        owner: reactant?.owner ? { type: reactant.owner.type, key: reactant.owner.key } : null,
        weightWithoutInfluence: event.weight / 100,
        reaction: {
          reactionId: String(event.reactionId),
          type: event.typeName,
          rate: event.rate / 100,
          weight: (event.weight * event.influence) / 100 + 0,
          createdAt: new Date(event.createdAt),
          reactant: event.reactant,
          group: event.group,
          reacter: viewAuthor(store.layout, reacter),
        },
      };
    }),
  };
}
