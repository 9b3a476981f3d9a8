/** A reactant has one group, so an import must not move the votes of one group's key into another group. */
import { PlauditError, quoted } from "../../domain/errors.js";
import { describeRef, refId, type Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import type { Staging } from "./staging.js";

export function secondGroup(reactant: Ref, first: string, second: string): PlauditError {
  return new PlauditError(
    "CONFLICT",
    `A key has one group, and ${describeRef(reactant)} is in ${quoted(first)}, not ${quoted(second)}. ` +
      "If they are two reactants, give each a key or a reactant_type of its own. " +
      "If they are one, add --set group= to leave its group alone, and move it with a file of reactants.",
  );
}

/** Refuses reactions that give a stored reactant another group than the one it has. */
export async function checkStoredGroups({ database, records }: Store, staging: Staging): Promise<void> {
  for (const page of staging.reactants.groupsFromReactions()) {
    const groups = new Map(page.map(({ reactant, group }) => [refId(reactant), group]));
    const select = records.selectReactants(records.reactantIsOneOf(page.map(({ reactant }) => reactant)));
    for (const stored of records.reactants(await database.query(select))) {
      const group = groups.get(refId(stored));
      if (group && stored.group !== null && stored.group !== group)
        throw secondGroup(stored, stored.group, group);
    }
  }
}
