/**
 * An event is one committed change to a reaction. The same table holds each transaction's commit record, a row of
 * kind COMMIT that has only `detail`. It has no foreign keys, because an event outlives its reaction.
 */
import type { EventKind } from "../../domain/model.js";
import type { Ref } from "../../domain/refs.js";
import { defineEntity, KEY, NAME, type RowOf } from "./entity.js";

export const REACTION_EVENT = defineEntity({
  name: "ReactionEvent",
  table: "events",
  columns: {
    sequence: { type: "bigint", primary: true },
    kind: { type: { exact: 16 } },
    occurred_at: { type: "bigint" },
    reaction_id: { type: "bigint", nullable: true },
    reaction_type: { type: NAME, nullable: true },
    reactant_type: { type: NAME, nullable: true },
    reactant_key: { type: KEY, nullable: true },
    group_key: { type: KEY, nullable: true },
    reacter_id: { type: "bigint", nullable: true },
    public_reacter: { type: "flag", nullable: true },
    rate_hundredths: { type: "int", nullable: true },
    previous_rate_hundredths: { type: "int", nullable: true },
    weight_hundredths: { type: "int", nullable: true },
    influence: { type: "int", nullable: true },
    previous_influence: { type: "int", nullable: true },
    created_at: { type: "bigint", nullable: true },
    /** A commit record as JSON. For an event, whether it is withheld from outsiders or sealed. */
    detail: { type: "longtext", nullable: true },
  },
});

export type LogRow = RowOf<typeof REACTION_EVENT>;

type MayBeNull = "group_key" | "reacter_id" | "previous_rate_hundredths" | "previous_influence" | "detail";
/** A row that is an event, and no commit record. */
export type EventRow = Pick<LogRow, MayBeNull> & {
  [Name in Exclude<keyof LogRow, MayBeNull>]: NonNullable<LogRow[Name]>;
};

const WITHHELD = "withheld";
const SEALED = "sealed";

/** The kind of a change to an uncounted reaction. It is sent to nobody, and logged for the checks that follow the log. */
export const UNCOUNTED = "UNCOUNTED";
/** The kind of a change to nothing but a counted reaction's influence. It too is sent to nobody. */
export const INFLUENCED = "INFLUENCED";

export interface EventRecord {
  readonly sequence: number;
  readonly kind: EventKind | typeof UNCOUNTED | typeof INFLUENCED;
  readonly occurredAt: number;
  readonly reactionId: number;
  readonly typeName: string;
  readonly reactant: Ref;
  readonly group: string | null;
  /** Only the id is logged, so that deleting a reacter erases its key from the log too. */
  readonly reacterId: number | null;
  /** Whether the type had public reacters at the time. */
  readonly publicReacter: boolean;
  /** Outsiders do not get it: it is private, and came with public events that name the same reacter. */
  readonly withheld: boolean;
  /** Its reactant was sealed at the time, so only staff and its own reacter ever get it. */
  readonly sealed: boolean;
  /** These three are in hundredths. The weight is without the influence, as an outsider may have to see it. */
  readonly rate: number;
  readonly previousRate: number | null;
  readonly weight: number;
  readonly influence: number;
  /** Null where `previousRate` is. */
  readonly previousInfluence: number | null;
  readonly createdAt: number;
}

export function eventRow(event: EventRecord): EventRow {
  return {
    sequence: event.sequence,
    kind: event.kind,
    occurred_at: event.occurredAt,
    reaction_id: event.reactionId,
    reaction_type: event.typeName,
    reactant_type: event.reactant.type,
    reactant_key: event.reactant.key,
    group_key: event.group,
    reacter_id: event.reacterId,
    public_reacter: Number(event.publicReacter),
    rate_hundredths: event.rate,
    previous_rate_hundredths: event.previousRate,
    weight_hundredths: event.weight,
    influence: event.influence,
    previous_influence: event.previousInfluence,
    created_at: event.createdAt,
    detail: event.sealed ? SEALED : event.withheld ? WITHHELD : null,
  };
}

/** An event that subscribers get. */
export type SentEvent = EventRecord & { readonly kind: EventKind };

export function eventOf(row: EventRow): SentEvent {
  return {
    sequence: row.sequence,
    kind: row.kind as EventKind,
    occurredAt: row.occurred_at,
    reactionId: row.reaction_id,
    typeName: row.reaction_type,
    reactant: { type: row.reactant_type, key: row.reactant_key },
    group: row.group_key,
    reacterId: row.reacter_id,
    publicReacter: row.public_reacter !== 0,
    withheld: row.detail === WITHHELD,
    sealed: row.detail === SEALED,
    rate: row.rate_hundredths,
    previousRate: row.previous_rate_hundredths,
    weight: row.weight_hundredths,
    influence: row.influence,
    previousInfluence: row.previous_influence,
    createdAt: row.created_at,
  };
}
