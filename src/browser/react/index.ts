"use client";

export type { PlauditElements } from "./jsx.js";
export { PlauditProvider, usePlaudit } from "./provider.js";
export { useBudget, type LiveBudget } from "./use-budget.js";
export { useConnectionStatus } from "./use-connection-status.js";
export { useDistribution, type LiveDistribution } from "./use-distribution.js";
export { useRanking, type LiveRanking } from "./use-ranking.js";
export { useRankings, type LiveRankings } from "./use-rankings.js";
export { useReactant, type LiveReactant } from "./use-reactant.js";
