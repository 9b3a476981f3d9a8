import { badInput, PlauditError } from "../domain/errors.js";
import type { DiscountScope } from "../domain/scoped-discounts.js";
import type { Limits } from "./config.js";

/** Refuses a page or a batch that is past its limit. `what` names it in the message. */
export function checkSize(
  limits: Limits,
  what: string,
  size: number,
  limit: "maxPageSize" | "maxBatchSize",
): void {
  if (!Number.isInteger(size) || size < 0) {
    throw badInput(`${what} is ${size}. Give a whole number from 0 to ${limits[limit]}.`);
  }
  if (size <= limits[limit]) return;
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `${what} asks for ${size}, and limits.${limit} is ${limits[limit]}. Split the request.`,
  );
}

/** `name` is the argument's, for the message. */
export function checkScopeSize(limits: Limits, name: string, scope: DiscountScope | null | undefined): void {
  for (const list of ["owners", "reactants"] as const)
    checkSize(limits, `\`${name}.${list}\``, scope?.[list]?.length ?? 0, "maxBatchSize");
}
