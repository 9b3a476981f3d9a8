/** Rows as the lines of a complete export. */
import { DEFAULT_INFLUENCE } from "../../domain/influence.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { isoOrNull } from "../../domain/time.js";
import type { ModerationView } from "../../reactions/read/moderation-list.js";
import { tagsOf, type ReactantRow } from "../../storage/entities/reactant.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import type { OwnerColumns } from "../../storage/records.js";
import type { ExportRecord, ReacterFields } from "../export-format.js";

export type Line<Kind> = Extract<ExportRecord, { record: Kind }>;

export type NamedReacter = Pick<ReacterRow, "reacter_key" | "alias"> & { reacter_type: string };

export function reacterFields({ reacter_type, reacter_key, alias }: NamedReacter): ReacterFields {
  return reacter_key === null
    ? { reacter_type: null, reacter: null, reacter_alias: alias ?? undefined }
    : { reacter_type, reacter: reacter_key };
}

export function typeRecord(type: ReactionType): Line<"type"> {
  return {
    record: "type",
    name: type.name,
    mass: type.mass,
    counts_as_vote: type.countsAsVote,
    reactant_types: type.reactantTypes,
    min_rate: type.minRate,
    max_rate: type.maxRate,
    rate_step: type.rateStep ?? undefined,
    exclusive_group: type.exclusiveGroup,
    public_reacters: type.publicReacters,
    allow_own: type.allowOwn,
    budget: type.budget,
  };
}

export function reacterRecord(row: ReacterRow): Line<"reacter"> {
  return {
    record: "reacter",
    ...reacterFields({ ...row, reacter_type: row.type }),
    retired: row.retired !== 0,
    banned: row.writes_banned !== 0,
    discounted: row.reactions_discounted !== 0,
    influence: row.reacter_influence === DEFAULT_INFLUENCE ? undefined : row.reacter_influence,
    registered_at: isoOrNull(row.reacter_since),
  };
}

/** Undefined where an import gets it right by itself. */
export function influenceOf(
  row: Pick<ReactionRow, "applied_influence"> & Pick<ReacterRow, "reacter_influence">,
): number | undefined {
  const isPlain = row.applied_influence === DEFAULT_INFLUENCE && row.reacter_influence === DEFAULT_INFLUENCE;
  return isPlain ? undefined : row.applied_influence;
}

export function reactantRecord(row: ReactantRow & OwnerColumns): Line<"reactant"> {
  const { owner_type: type, owner_key: key } = row;
  return {
    record: "reactant",
    reactant_type: row.type,
    reactant: row.reactant_key,
    group: row.group_key,
    tags: row.ranking_tags === null ? undefined : tagsOf(row.ranking_tags),
    hidden: row.hidden !== 0,
    automatic: row.automatic !== 0,
    created_at: new Date(row.created_at).toISOString(),
    owner: type === null || key === null ? null : { type, key },
    closes_at: isoOrNull(row.reactions_close_at),
    reveals_at: isoOrNull(row.reactions_reveal_at) ?? undefined,
  };
}

/** `aliases` are in the order of the entry's reacters. */
export function moderationRecord(
  entry: ModerationView,
  aliases: readonly (string | undefined)[] = [],
): Line<"moderation"> {
  return {
    record: "moderation",
    action: entry.action,
    occurred_at: entry.occurredAt.toISOString(),
    actor: entry.actor ?? undefined,
    reason: entry.reason,
    change: entry.change ?? undefined,
    banned: entry.banned,
    discounted: entry.discounted,
    reacters: entry.reacters.map(({ reacter, wasBanned, wasDiscounted }, at) => ({
      reacter: reacter && { type: reacter.type, key: reacter.key },
      alias: aliases[at],
      was_banned: wasBanned,
      was_discounted: wasDiscounted,
    })),
    owners:
      entry.owners.length > 0 ? entry.owners.map((it) => it && { type: it.type, key: it.key }) : undefined,
    reactants: entry.reactants,
    reaction_type: entry.reactionType,
    undone_at: entry.undoneAt?.toISOString(),
  };
}
