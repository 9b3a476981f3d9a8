/** Tells what saving a reaction type would do, and changes nothing. */
import { sql } from "../../database/sql.js";
import { PlauditError } from "../../domain/errors.js";
import type { ReactionTypeInput } from "../../domain/reaction-types.js";
import type { Reads } from "../read/reads.js";
import { planChange, reweighs } from "./type-changes.js";
import { findBreach } from "./type-requirements.js";

export interface TypePreview {
  /** The message of the CONFLICT that saving would get. */
  readonly conflict: string | null;
  readonly reweighedReactions: number;
  readonly reweighedReactants: number;
  /** The other types of its exclusive group whose publicReacters would change with it. */
  readonly alsoChanged: readonly string[];
  readonly notice: string | null;
}

const NOTHING = {
  conflict: null,
  reweighedReactions: 0,
  reweighedReactants: 0,
  alsoChanged: [],
  notice: null,
};

/** Input that could never be saved is refused as saving refuses it. */
export async function previewReactionType(
  { store, source }: Reads,
  input: ReactionTypeInput,
): Promise<TypePreview> {
  try {
    return await source.scan(async (snapshot) => {
      const change = planChange(store, await store.catalog(snapshot), input);
      const { type, peers, required, notice } = change;
      const breach = await findBreach(store, snapshot, required);
      if (breach) return { ...NOTHING, conflict: breach.message };
      const [reweighed] = reweighs(change)
        ? await snapshot.query<Partial<TypePreview>>(sql`
            SELECT COUNT(*) AS reweighedReactants, COALESCE(SUM(c.count), 0) AS reweighedReactions
            FROM ${store.layout.tables.reaction_counters} c WHERE c.type_id + 0 = ${type.id}`)
        : [];
      const alsoChanged = peers.flatMap((peer) =>
        peer.publicReacters === type.publicReacters ? [] : peer.name,
      );
      return { ...NOTHING, ...reweighed, alsoChanged, notice };
    });
  } catch (error) {
    if (error instanceof PlauditError && error.code === "CONFLICT")
      return { ...NOTHING, conflict: error.message };
    throw error;
  }
}
