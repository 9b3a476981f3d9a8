/** When a ranking can next change with no write, so that a subscription reads it again then. */
import { MINUTE_MS, PERIOD_MS } from "../domain/time.js";
import type { Board } from "./boards/board.js";
import type { BoardView } from "./pages/board-view.js";
import type { Scoreboard } from "./pages/scoreboard.js";
import { agesWithTime, shufflesDaily, type Plan } from "./plan.js";
import type { Calendar } from "./seasons.js";

/** How often a watched ranking of a period is read again while reactants are sealed. */
const SEALED_PERIOD_REFRESH_MS = 10_000;

/** When time alone next changes a sum. */
export function expiryOfColumns(board: Board | undefined, { plan, seals }: BoardView): number {
  if (!seals) return board?.expiryOf(plan) ?? Infinity;
  // A push at the moment that a reaction leaves the period would show when a sealed one was made, and of which type.
  const nextRefresh = (Math.floor(plan.now / SEALED_PERIOD_REFRESH_MS) + 1) * SEALED_PERIOD_REFRESH_MS;
  return Math.min(seals.nextReveal, plan.query.period ? nextRefresh : Infinity);
}

/** When time alone next changes the scores. */
export function expiryOfPlan(plan: Plan, calendar: Calendar): number {
  if (plan.pinned) return Infinity;
  const { season } = plan.query;
  return Math.min(
    agesWithTime(plan.formula) ? plan.asOf + MINUTE_MS : Infinity,
    shufflesDaily(plan) ? calendar.season("DAY", 0, plan.asOf).until : Infinity,
    season ? calendar.season(season.unit, 0, plan.asOf).until : Infinity,
  );
}

/** When time alone next changes who is ranked. */
export function expiryOfMembers({ query: { where }, pinned }: Plan, scoreboard: Scoreboard): number {
  return Math.min(
    where.open === undefined ? Infinity : scoreboard.nextClosing,
    where.createdWithin && !pinned ? scoreboard.oldest + PERIOD_MS[where.createdWithin] : Infinity,
  );
}
