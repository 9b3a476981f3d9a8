import type { Inventory } from "../plan/inventory.js";
import type { Plan } from "./steps.js";

/**
 * Some hosts grant every new table to roles that anybody on the internet can use. This ends each plan with a step
 * that revokes those grants, if the store's tables have them or the plan's other steps may make tables that will.
 */
export async function withRevocations(inventory: Inventory, plans: Plan[]): Promise<Plan[]> {
  const { access, ddl } = inventory;
  const grants = (await access.publicGrants?.()) ?? [];
  return plans.map((plan) => {
    const manifest = plan.steps.at(-1)?.manifest ?? plan.manifest;
    const tables = Object.values(manifest?.tables ?? {}).map((table) => inventory.qualified(table));
    const exposing = grants.filter(({ table }) =>
      table === null ? plan.steps.length > 0 : tables.includes(table),
    );
    if (exposing.length === 0) return plan;
    const roles = [...new Set(exposing.map(({ role }) => role))].sort();
    const list = (names: string[]): string => names.map((name) => ddl.name(name)).join(", ");
    const revoke = `REVOKE ALL ON ${list(tables)} FROM ${list(roles)} CASCADE`;
    const title = `revoke the grants to ${roles.join(" and ")}`;
    return { ...plan, steps: [...plan.steps, { title, run: (runner) => runner.query(revoke), manifest }] };
  });
}
