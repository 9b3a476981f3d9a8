import { addTo } from "../../domain/grouping.js";
import type { ReactionRecord } from "../../domain/model.js";
import type { Catalog } from "../../domain/reaction-types.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { Source } from "../../database/database.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import { isIn, sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { readReactants } from "./reactants.js";
import { viewReacter, type ReactantView, type ReacterView } from "./views.js";

/** One statement looks up every reacter's reactions to every reactant, so its cost is their product. */
const MAX_PAIRS = 15_000;

/** Asks for one reacter's reactions to some reactants. The ref must be canonical. */
export interface ReactionsWanted {
  readonly reacter: Ref;
  readonly reactantIds: readonly number[];
}

/** Batched look-ups from one source. Nothing is cached, so nothing is older than an acknowledged write. */
export class Reads {
  constructor(
    readonly store: Store,
    readonly source: Source,
  ) {}

  catalog(): Promise<Catalog> {
    return this.store.catalog(this.source);
  }

  /** With a `viewer`, whose ref must be canonical, each comes with that reacter's reactions to it. */
  async reactants(refs: readonly Ref[], viewer?: Ref | null): Promise<ReactantView[]> {
    const { reactantKey } = this.store.layout;
    return readReactants(
      this.store,
      this.source,
      refs.map((ref) => reactantKey.canonical(ref)),
      { viewer },
    );
  }

  async reacters(given: readonly Ref[]): Promise<ReacterView[]> {
    const { records, layout } = this.store;
    const refs = given.map((ref) => layout.reacterKey.canonical(ref));
    const rows = await this.source.query<ReacterRow>(records.selectReacters(records.reacterIsOneOf(refs)));
    const byRef = new Map(records.reacters(rows).map((record) => [refId(record), record]));
    return refs.map((ref) => viewReacter(layout, ref, byRef.get(refId(ref))));
  }

  /** One list per request, nearly always from one statement. */
  async reactionsOf(requests: readonly ReactionsWanted[]): Promise<ReactionRecord[][]> {
    const { records, layout, database } = this.store;
    const { dialect } = database;
    const reactantIds = [...new Set(requests.flatMap((request) => request.reactantIds))];
    if (
      requests.length > 1 &&
      reactantIds.length * new Set(requests.map(({ reacter }) => reacter.key)).size > MAX_PAIRS
    ) {
      const half = requests.length >> 1;
      return [
        ...(await this.reactionsOf(requests.slice(0, half))),
        ...(await this.reactionsOf(requests.slice(half))),
      ];
    }
    const rows = await this.source.query<ReactionRow & { reacter_type: string; reacter_key: string }>(sql`
      SELECT ${records.reactionColumns}, u.type AS reacter_type,
        ${layout.reacterKey.select(sql`u.reacter_key`)} AS reacter_key
      FROM ${layout.tables.reacters} u ${dialect.orderedJoin} ${layout.tables.reactions} x
        ${this.store.useIndex("reactions", "once")} ON x.reacter_id = u.id
      WHERE ${records.reacterIsOneOf(requests.map(({ reacter }) => reacter))} AND ${isIn(sql`x.reactant_id`, reactantIds)}`);
    const byReacter = new Map<string, ReactionRecord[]>();
    for (const row of rows)
      addTo(byReacter, refId({ type: row.reacter_type, key: row.reacter_key }), records.reaction(row));
    return requests.map(
      (request) =>
        byReacter
          .get(refId(request.reacter))
          ?.filter(({ reactantId }) => request.reactantIds.includes(reactantId)) ?? [],
    );
  }
}
