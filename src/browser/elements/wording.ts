/** What visitors read. The server's own messages are for developers, who get them in `plaudit-error`. */
import type { PlauditClientError } from "../client/index.js";

const REACTION_REFUSALS: Record<string, string> = {
  UNAUTHENTICATED: "Sign in to react.",
  FORBIDDEN: "You cannot react to this.",
  NOT_REGISTERED: "You cannot react to this.",
  CLOSED: "Voting on this has closed.",
  BUDGET_EXCEEDED: "You have too few votes left. Take one back first.",
  BANNED: "You can no longer react here.",
  RATE_LIMITED: "Too many reactions. Try again in a minute.",
  OFFLINE: "Not saved: there is no connection.",
};

export function reactionRefused({ code }: PlauditClientError): string {
  return REACTION_REFUSALS[code] ?? "That could not be saved.";
}

export function watchRefused({ code }: PlauditClientError, what: string): string {
  return code === "UNAUTHENTICATED" ? `Sign in to see ${what}.` : `Could not load ${what}.`;
}

const compact = new Intl.NumberFormat(undefined, { notation: "compact", maximumFractionDigits: 1 });

export function formatCount(count: number): string {
  return compact.format(count);
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
