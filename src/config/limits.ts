import { badInput, PlauditError } from "../domain/errors.js";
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
