/** The lines of a complete export, in the order of this list. A change that older readers cannot take is a new format. */
import { z } from "zod";
import { MAX_INFLUENCE } from "../domain/influence.js";
import { MODERATION_ACTIONS } from "../domain/moderation.js";

/** The format that an export is written in. */
export const EXPORT_FORMAT = 3;

/**
 * The formats that an import reads. Format 2 lacks influence, merges, tombstones and `had_public_type`. Format 1 also lacks
 * formulas, the moderation log and most of the optional fields.
 */
export const READABLE_FORMATS = [1, 2, EXPORT_FORMAT] as const;

/** An erased reacter has neither type nor key. Its alias names nobody, and only keeps its reactions together. */
const reacter = z.strictObject({
  reacter_type: z.string().nullable(),
  reacter: z.string().nullable(),
  reacter_alias: z.string().optional(),
});
const reactant = { reactant_type: z.string(), reactant: z.string() };
const ref = z.strictObject({ type: z.string(), key: z.string() });
const base64url256 = z.base64url().length(43);
/** One of a discount's reacters. An erased one has an alias if their reactions were kept, and a hash as in a tombstone. */
const member = z.union([ref, z.strictObject({ alias: z.string() }), z.strictObject({ hash: base64url256 })]);
const discountInForce = z.strictObject({
  by: z.array(member),
  owners: z.array(member),
  reactants: z.array(ref),
});
/** Left out where it is 1. A reaction also has it where its reacter has. */
const influence = z.int().min(0).max(MAX_INFLUENCE).optional();
const extra = z.unknown().optional();

export const exportRecord = z.discriminatedUnion("record", [
  z.strictObject({
    record: z.literal("plaudit"),
    format: z.literal(READABLE_FORMATS),
    had_public_type: z.boolean().optional(),
  }),
  z.strictObject({
    record: z.literal("type"),
    name: z.string(),
    mass: z.number(),
    counts_as_vote: z.boolean(),
    reactant_types: z.array(z.string()).readonly().nullable(),
    min_rate: z.number(),
    max_rate: z.number(),
    rate_step: z.number().optional(),
    exclusive_group: z.string().nullable(),
    public_reacters: z.boolean(),
    allow_own: z.boolean().optional(),
    budget: z.number().nullable().optional(),
  }),
  z.strictObject({
    record: z.literal("formula"),
    name: z.string(),
    expression: z.string(),
    description: z.string().nullable(),
  }),
  reacter.extend({
    record: z.literal("reacter"),
    retired: z.boolean(),
    banned: z.boolean().optional(),
    discounted: z.boolean().optional(),
    influence,
    registered_at: z.string().nullable().optional(),
    extra,
  }),
  z.strictObject({
    record: z.literal("reactant"),
    ...reactant,
    group: z.string().nullable(),
    tags: z.array(z.string()).readonly().optional(),
    hidden: z.boolean(),
    automatic: z.boolean(),
    created_at: z.string(),
    owner: ref.nullable().optional(),
    closes_at: z.string().nullable().optional(),
    reveals_at: z.string().nullable().optional(),
    extra,
  }),
  reacter.extend({
    record: z.literal("reaction"),
    ...reactant,
    type: z.string(),
    rate: z.number(),
    influence,
    created_at: z.string(),
    extra,
  }),
  z.strictObject({
    record: z.literal("moderation"),
    action: z.enum(MODERATION_ACTIONS),
    occurred_at: z.string(),
    actor: z.string().nullable().optional(),
    reason: z.string().nullable(),
    change: z
      .record(z.string(), z.strictObject({ before: z.unknown(), after: z.unknown() }))
      .nullable()
      .optional(),
    banned: z.boolean().nullable(),
    discounted: z.boolean().nullable(),
    reacters: z.array(
      z.strictObject({
        reacter: ref.nullable(),
        /** Stands for a reacter who is null, in the entries that an undo reads. */
        alias: z.string().optional(),
        was_banned: z.boolean(),
        was_discounted: z.boolean(),
      }),
    ),
    owners: z.array(ref.nullable()).optional(),
    reactants: z.array(ref).readonly(),
    reaction_type: z.string().nullable(),
    undone_at: z.string().optional(),
    /** What a scoped discount covers now, which merges and erasures may have added to. */
    in_force: discountInForce.optional(),
  }),
  z.strictObject({ record: z.literal("merge"), from: ref, into: ref }),
  z.strictObject({ record: z.literal("tombstone_key"), key: base64url256 }),
  z.strictObject({
    record: z.literal("tombstone"),
    hash: base64url256,
    banned: z.boolean(),
    discounted: z.boolean(),
  }),
  z.strictObject({ record: z.literal("end") }),
]);

export type ExportRecord = z.infer<typeof exportRecord>;
export type DiscountInForce = z.infer<typeof discountInForce>;
export type ReacterFields = z.infer<typeof reacter>;
