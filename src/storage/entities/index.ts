import type { TableName } from "../../config/config.js";
import type { EntityDefinition, RowOf } from "./entity.js";
import { JOB } from "./job.js";
import { MIGRATION } from "./migration.js";
import { MODERATION_ENTRY } from "./moderation-entry.js";
import { REACTANT } from "./reactant.js";
import { REACTER } from "./reacter.js";
import { REACTION } from "./reaction.js";
import { REACTION_COUNTER } from "./reaction-counter.js";
import { REACTION_EVENT } from "./reaction-event.js";
import { REACTION_RATE } from "./reaction-rate.js";
import { REACTION_TOTAL } from "./reaction-total.js";
import { REACTION_TYPE } from "./reaction-type.js";
import { REGISTRATION_COUNT } from "./registration-count.js";
import { SCOPED_DISCOUNT } from "./scoped-discount.js";
import { STORE } from "./store.js";
import { TOMBSTONE } from "./tombstone.js";
import { USED_RANKING } from "./used-ranking.js";
import { WEBHOOK } from "./webhook.js";

export const ENTITIES = {
  migrations: MIGRATION,
  store: STORE,
  reaction_types: REACTION_TYPE,
  reacters: REACTER,
  reactants: REACTANT,
  reactions: REACTION,
  reaction_counters: REACTION_COUNTER,
  reaction_totals: REACTION_TOTAL,
  events: REACTION_EVENT,
  reaction_rates: REACTION_RATE,
  moderation_log: MODERATION_ENTRY,
  webhooks: WEBHOOK,
  jobs: JOB,
  tombstones: TOMBSTONE,
  registration_counts: REGISTRATION_COUNT,
  scoped_discounts: SCOPED_DISCOUNT,
  used_rankings: USED_RANKING,
} satisfies { [Table in TableName]: EntityDefinition & { table: Table } };

export type Entities = typeof ENTITIES;

export type IndexOf<Table extends TableName> = Entities[Table] extends { indices: infer Indices }
  ? keyof Indices & string
  : never;

type RelationsOf<Table extends TableName> = Entities[Table] extends { relations: infer Relations }
  ? Relations
  : object;

type Related<Relation> = Relation extends { target: infer Target extends TableName }
  ? Relation extends { column: string } | { oneToOne: true }
    ? StoredRow<Target>
    : StoredRow<Target>[]
  : never;

/** A table's row as a repository gives it. A relation is there only if it was asked for. */
export type StoredRow<Table extends TableName> = RowOf<Entities[Table]> & {
  -readonly [Name in keyof RelationsOf<Table>]: Related<RelationsOf<Table>[Name]>;
};
