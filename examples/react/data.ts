import type { PlauditClient, RankingQuery } from "plaudit-client";

export const VOTES = { type: "Vote", reactantType: "Idea" };

export function ideasQuery(status: string): RankingQuery {
  const where = status === "all" ? null : { tags: [status] };
  return { of: { type: "Idea", by: "COUNT", reactionType: "Vote", where }, first: 5 };
}

export async function readBoard(client: PlauditClient) {
  const [ranking, budget] = await Promise.all([client.ranking(ideasQuery("all")), client.budget(VOTES)]);
  const ideas = await Promise.all(ranking.nodes.map(({ reactant }) => client.reactant(reactant)));
  return { ranking, budget, ideas };
}

export type BoardData = Awaited<ReturnType<typeof readBoard>>;
