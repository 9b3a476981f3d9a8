/**
 * Makes one list of a ranking's pages. They are pushed separately, so for a moment two may be of different instants,
 * and a row that crossed between them would be in both or in neither. The list is therefore the leading pages that
 * agree, followed by the other rows as they were last shown.
 */
import type { Ranking, RankingRow } from "./types.js";

interface JoinOptions {
  /** The most rows to give. */
  readonly wanted: number;
  /** Whether a filter leaves gaps between the ranks. */
  readonly filtered: boolean;
}

export function keyOf(row: RankingRow): string {
  return row.reactant.key;
}

/** Whether a page can be of the same instant as the rows before it. */
function follows(before: Ranking, page: Ranking, filtered: boolean): boolean {
  const keys = new Set(before.nodes.map(keyOf));
  const step = (page.nodes[0]?.rank ?? 0) - (before.nodes.at(-1)?.rank ?? 0);
  return (
    page.totalCount === before.totalCount &&
    (filtered ? step > 0 : step === 1) &&
    !page.nodes.some((row) => keys.has(keyOf(row)))
  );
}

/** Adds those of `others` that are not yet among the rows, with ranks that go on from theirs. */
function filledUp(
  rows: readonly RankingRow[],
  others: readonly RankingRow[],
  filtered: boolean,
): RankingRow[] {
  const all = [...rows];
  const keys = new Set(rows.map(keyOf));
  for (const row of others) {
    if (keys.has(keyOf(row))) continue;
    keys.add(keyOf(row));
    const next = (all.at(-1)?.rank ?? 0) + 1;
    all.push({ ...row, rank: filtered ? Math.max(row.rank, next) : next });
  }
  return all;
}

/** Undefined while there is no page. */
export function joinPages(
  [first, ...later]: readonly Ranking[],
  shown: Ranking | undefined,
  { wanted, filtered }: JoinOptions,
): Ranking | undefined {
  if (!first) return undefined;
  let agreed = first;
  for (const page of later) {
    if (!follows(agreed, page, filtered)) break;
    agreed = { ...agreed, nodes: [...agreed.nodes, ...page.nodes], pageInfo: page.pageInfo };
  }
  if (agreed.nodes.length >= wanted || !agreed.pageInfo.hasNextPage) return agreed;

  const others = [...(shown?.nodes ?? []), ...later.flatMap(({ nodes }) => nodes)];
  const { pageInfo } = shown ?? later.at(-1) ?? first;
  return { ...agreed, nodes: filledUp(agreed.nodes, others, filtered).slice(0, wanted), pageInfo };
}
