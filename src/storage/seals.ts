import { sql, type Sql } from "../database/sql.js";
import type { Store } from "./store.js";

/** True of a reaction `x` whose reactant is not sealed. The store's row is asked first, which spares most stores the look-up. */
export function isUnsealed({ layout: { tables }, clock }: Store): Sql {
  const now = clock.now();
  return sql`((SELECT COALESCE(s.sealed_until, 0) FROM ${tables.store} s WHERE s.id = 1) <= ${now}
    OR (SELECT COALESCE(s.reactions_reveal_at, 0) FROM ${tables.reactants} s WHERE s.id = x.reactant_id) <= ${now})`;
}
