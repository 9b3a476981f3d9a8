/** Says why a ranking is empty or why its scores are alike, and what to ask for instead. */
import { quoted } from "../domain/errors.js";
import { voteOf, type ReactionType } from "../domain/reaction-types.js";
import { checkRanking, isNarrowed, type RankingInput, type RankingQuery } from "../rankings/query.js";
import type { RankingPage } from "../rankings/rankings.js";
import { sql, type Sql } from "../database/sql.js";
import type { Tenant } from "../tenants/tenant.js";
import { shellWord } from "../transfer/wording.js";

const MAX_LISTED = 30;

/** The values that one column has among some reactants, as a list to print. It is empty if there are none. */
async function listValues({ store }: Tenant, column: Sql, where: Sql): Promise<string> {
  const rows = await store.database.query<{ name: string }>(sql`
    SELECT DISTINCT ${column} AS name FROM ${store.layout.tables.reactants}
    WHERE ${where} AND ${column} IS NOT NULL ORDER BY name LIMIT ${MAX_LISTED + 1}`);
  return rows.map(({ name }, at) => (at < MAX_LISTED ? quoted(name) : "and more")).join(", ");
}

async function explainEmpty(tenant: Tenant, { type, group, where }: RankingQuery): Promise<string> {
  const ofType = sql`type = ${type}`;
  if (!(await listValues(tenant, sql`type`, ofType))) {
    const types = await listValues(tenant, sql`type`, sql`1 = 1`);
    if (!types) return "This store has no reactants yet. If it should, check the database and --tenant.";
    return `No reactant has the type ${quoted(type)}. The types are ${types}.`;
  }
  if (group !== null && !(await listValues(tenant, sql`type`, sql`${ofType} AND group_key = ${group}`))) {
    const groups = await listValues(tenant, sql`group_key`, ofType);
    if (!groups) return `The reactants of type ${quoted(type)} have no groups. Leave out --group.`;
    return `No reactant of type ${quoted(type)} is in the group ${quoted(group)}. The groups are ${groups}.`;
  }
  return isNarrowed(where)
    ? "No visible reactant meets all of these conditions."
    : "All of these reactants are hidden.";
}

/** The reaction types that at least one reactant of the ranking has been given, within its period. */
async function typesInUse(
  { primary }: Tenant,
  { type, group, period, season, where }: RankingInput,
): Promise<ReactionType[]> {
  const used: ReactionType[] = [];
  for (const candidate of (await primary.reads.catalog()).all) {
    const of = {
      type,
      group,
      period,
      season,
      where: { ...where, minCount: null },
      by: "COUNT",
      reactionType: candidate.name,
    } as const;
    const { edges } = await primary.rankings.page({ of, first: 1 });
    if (edges.some(({ node }) => node.score > 0)) used.push(candidate);
  }
  return used;
}

const hasRates = ({ minRate, maxRate }: ReactionType): boolean => minRate < maxRate;

/**
 * Why the order cannot tell these reactants apart. Undefined if it could, and the scores just happen to be equal.
 * `named` is the type that --reaction-type names.
 */
function whyOrderFails(
  { by }: RankingQuery,
  used: readonly ReactionType[],
  named: ReactionType | undefined,
): string | undefined {
  if (named && !used.some(({ id }) => id === named.id))
    return `there are no ${quoted(named.name)} reactions, only ${used.map(({ name }) => name).join(", ")}`;
  if (named && by === "BAYESIAN_RATE" && !hasRates(named)) return `${quoted(named.name)} has one rate only`;
  if (by === "WEIGHT" && (named ? [named] : used).every(({ mass }) => mass === 0))
    return "the reactions have no mass";
  if (by === "BEST" && used.every((type) => type.mass === 0 && !hasRates(type)))
    return "the reactions have neither a mass nor a range of rates";
  if (!["BAYESIAN", "WILSON", "CONTROVERSIAL"].includes(by)) return undefined;
  const votes = used.filter(voteOf);
  if (votes.length === 0) return "there are no votes";
  const isOneSided = new Set(votes.map(voteOf)).size === 1;
  return by === "CONTROVERSIAL" && isOneSided ? "all the votes go one way" : undefined;
}

async function explainTie(
  tenant: Tenant,
  of: RankingInput,
  query: RankingQuery,
): Promise<string | undefined> {
  const used = await typesInUse(tenant, of);
  if (used.length === 0) {
    if (query.season)
      return "These reactants have no reactions in that season. Try another with --back, or none.";
    return `These reactants have no reactions ${query.period ? "in that time. Try a longer --period, or none" : "yet"}.`;
  }
  const catalog = await tenant.primary.reads.catalog();
  const reason = whyOrderFails(
    query,
    used,
    query.reactionType ? catalog.named(query.reactionType) : undefined,
  );
  if (!reason) return undefined;
  const advice = used.some((type) => type.mass !== 0 || hasRates(type))
    ? ["--by BEST"]
    : used.map(({ name }) => `--by COUNT --reaction-type ${shellWord(name)}`);
  return `${query.by} has little to go on here: ${reason}. Try ${advice.join(", or ")}.`;
}

/** The advice to print below a page. A page with different scores costs no further reads. */
export async function rankHint(
  tenant: Tenant,
  of: RankingInput,
  page: RankingPage,
): Promise<string | undefined> {
  const query = checkRanking(of);
  if (page.totalCount === 0) return explainEmpty(tenant, query);
  const sealed = page.edges.filter(({ node }) => node.reactant.sealedCounts).length;
  if (sealed > 0)
    return `Sealed reactants rank as if they had no reactions until their revealsAt. This page has ${sealed}.`;
  if (query.formula !== null || query.expression !== null || ["NEWEST", "RANDOM"].includes(query.by))
    return undefined;
  const scores = new Set(page.edges.map(({ node }) => node.score));
  return scores.size === 1 ? explainTie(tenant, of, query) : undefined;
}
