/** The reactants that are hidden and the guests that were claimed: as in the API, they take no new reactions. */
import type { Scratch, ScratchStatement } from "../../database/drivers/scratch.js";
import { PlauditError } from "../../domain/errors.js";
import { describeRef, GUEST_TYPE, refId, type Ref } from "../../domain/refs.js";
import { sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { pagesOf } from "../table-pages.js";

type Role = "reactant" | "reacter";

const REFUSALS = {
  reactant: "is hidden and accepts no reactions. Show it again with registerReactants.",
  reacter: "has been claimed and can react no more. Name the account that claimed it.",
};

export class ClosedRefs {
  private readonly roles = new Set<Role>();
  private readonly lookUp: ScratchStatement;

  private constructor(scratch: Scratch) {
    scratch.exec("CREATE TABLE closed (role TEXT, ref TEXT, PRIMARY KEY (role, ref)) WITHOUT ROWID");
    this.lookUp = scratch.prepare("SELECT 1 FROM closed WHERE role = ? AND ref = ?");
  }

  static async read({ layout, database }: Store, scratch: Scratch): Promise<ClosedRefs> {
    const closed = new ClosedRefs(scratch);
    const insert = scratch.prepare("INSERT OR IGNORE INTO closed VALUES (?, ?)");
    const copy = async (role: Role, key: Sql, from: Sql): Promise<void> => {
      const select = sql`SELECT id AS page_id, type, ${key} AS \`key\` FROM ${from}`;
      for await (const refs of pagesOf<Ref>(database, sql`id`, select)) {
        closed.roles.add(role);
        for (const ref of refs) insert.run(role, refId(ref));
      }
    };
    const { tables, reactantKey, reacterKey } = layout;
    await copy("reactant", reactantKey.select(sql`reactant_key`), sql`${tables.reactants} WHERE hidden = 1`);
    await copy(
      "reacter",
      reacterKey.select(sql`reacter_key`),
      sql`${tables.reacters} WHERE type = ${GUEST_TYPE} AND retired = 1`,
    );
    return closed;
  }

  /** Gives the ref back, unless it is closed. */
  check(role: Role, ref: Ref): Ref {
    if (!this.roles.has(role) || !this.lookUp.get(role, refId(ref))) return ref;
    throw new PlauditError("FORBIDDEN", `${describeRef(ref)} ${REFUSALS[role]}`);
  }
}
