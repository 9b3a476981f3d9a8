/** The server sends nothing when a reactant's `closesAt` passes, so the client watches the clock. */
import type { Reactant, SentReactant, Stop } from "./types.js";

/** `setTimeout` fires at once if it is given more. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

type Closable = Pick<SentReactant, "closesAt">;

function msUntilClosing({ closesAt }: Closable): number {
  return closesAt ? Date.parse(closesAt) - Date.now() : Infinity;
}

export function isClosed(reactant: Closable): boolean {
  return msUntilClosing(reactant) <= 0;
}

export function withClosed(reactant: SentReactant): Reactant {
  return { ...reactant, closed: isClosed(reactant) };
}

/** Calls `onTime` when an open reactant closes, or after the longest possible timer, about 25 days. */
export function whenClosing(reactant: SentReactant, onTime: () => void): Stop | undefined {
  const wait = msUntilClosing(reactant);
  if (wait <= 0 || wait === Infinity) return undefined;
  const timer = setTimeout(onTime, Math.min(wait, LONGEST_TIMER_MS));
  return () => clearTimeout(timer);
}
