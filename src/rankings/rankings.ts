/** Exact rankings from one source. Each call reads one snapshot, which holds every acknowledged write. */
import { badInput, PlauditError, quoted } from "../domain/errors.js";
import { scoreOf } from "../domain/formula/evaluate.js";
import type { Prior } from "../domain/orders.js";
import { LazyEdge, type Page } from "../domain/pages.js";
import type { Ref } from "../domain/refs.js";
import type { ReactantView } from "../reactions/read/views.js";
import type { Store } from "../storage/store.js";
import type { RankingWatch } from "./boards/ranking-watch.js";
import { decodeCursor, encodeCursor, timesToPin, type Cursor } from "./pages/cursors.js";
import {
  EVERY_ROW,
  FULL_SIGHT,
  idsOfFilter,
  idsOfKeys,
  selectionOf,
  type FilterIds,
  type RankingFilter,
  type Sight,
} from "./pages/filter.js";
import { ranksOf, type Ranks } from "./pages/ranks.js";
import { sliceAfter, sliceAround, type Slice } from "./pages/slice.js";
import type { Plan } from "./plan.js";
import { checkGroupRankings, checkRanking, MAX_GROUP_ROWS, type RankingInput } from "./query.js";
import { RankingRead, type ExactRanking, type ReadContext } from "./ranking-read.js";
import { readOf } from "./recipes.js";

export interface RankingRequest {
  of: RankingInput;
  filter?: RankingFilter | null;
  first: number;
  after?: string | null;
  around?: string | null;
  /** The page is likely to be read again, so its reactants are kept until the log says that they changed. */
  keepsReactants?: boolean;
  /** Given by a subscription, to keep the ranking in memory. */
  watch?: RankingWatch;
}

export interface GroupsRequest extends Pick<RankingRequest, "of" | "first" | "keepsReactants" | "watch"> {
  readonly groups: readonly string[];
  /** The read is refused if the pages have more rows in all. Default: MAX_GROUP_ROWS. */
  readonly maxRows?: number;
}

export interface GroupPage {
  readonly group: string;
  readonly page: RankingPage;
}

export interface Standing extends Ranks {
  readonly score: number;
  /** The value of each input and mean that the formula read, by how it is written. */
  readonly inputs: Readonly<Record<string, number>>;
}

export interface RankEntry extends Standing {
  readonly reactant: ReactantView;
}

export interface RankingPage extends Page<RankEntry> {
  readonly totalCount: number;
  /** The formula that the rows were scored by. */
  readonly expression: string;
  readonly prior: Prior | null;
  readonly asOf: Date;
  readonly since: Date | null;
  readonly until: Date | null;
  /** The earliest that it can change with no write. */
  readonly expiresAt: number;
}

function labelled(
  { formula }: Plan,
  inputs: readonly number[],
  means: readonly number[],
): Standing["inputs"] {
  const values: Record<string, number> = {};
  formula.inputs.forEach(({ label }, at) => (values[label] = inputs[at]!));
  formula.means.forEach(({ label }, at) => (values[label] = means[at]!));
  return values;
}

function priorOf({ formula }: Plan, means: readonly number[]): Prior | null {
  const [weight, mean] = formula.prior.map((part) => scoreOf(part, [], means));
  return weight === undefined || mean === undefined ? null : { weight, mean };
}

/** `centreId` is the id of the reactant in `around`, if that is registered. */
function sliceOf(
  { plan, scoreboard, cursor }: ExactRanking<Cursor>,
  { first, around }: RankingRequest,
  filter: FilterIds,
  centreId: number | undefined,
): Slice {
  const selection = selectionOf(scoreboard, filter);
  if (typeof around !== "string") {
    const from = cursor && { ...cursor, score: scoreOf(plan.formula.score, cursor.inputs, scoreboard.means) };
    return sliceAfter(scoreboard, selection, from, first);
  }
  const centre = centreId === undefined ? undefined : scoreboard.rowAt(scoreboard.members.slotOf(centreId));
  if (centre) return sliceAround(scoreboard, selection, centre, first);
  const reason = "it is unregistered, hidden, in another group or left out by `where`";
  throw new PlauditError(
    "NOT_REGISTERED",
    `${quoted(around)} is not in this ranking: ${reason}. Leave out \`around\`.`,
  );
}

/** A page that lacks only its reactants, which are read once the boards have been left. */
interface Draft {
  readonly refs: readonly Ref[];
  complete(reactants: readonly ReactantView[]): RankingPage;
}

function draftOf(
  store: Store,
  { plan, view, scoreboard, expiresAt }: ExactRanking,
  group: string | null,
  { rows, totalCount, hasPreviousPage, hasNextPage }: Slice,
): Draft {
  const inputs = rows.map(({ slot }) => view.inputsOf(slot));
  const { means } = scoreboard;
  const pinned = timesToPin(plan, scoreboard);
  return {
    refs: rows.map(({ key }) => ({ type: plan.query.type, key })),
    complete: (reactants) => ({
      edges: rows.map((row, at) => {
        const { rank, sharedRank, score } = row;
        const node = {
          rank,
          sharedRank,
          score,
          inputs: labelled(plan, inputs[at]!, means),
          reactant: reactants[at]!,
        };
        return new LazyEdge(node, () =>
          encodeCursor(store, { ...plan.query, group }, plan, row, inputs[at]!, pinned),
        );
      }),
      totalCount,
      hasPreviousPage,
      hasNextPage,
      expression: plan.formula.text,
      prior: priorOf(plan, means),
      asOf: new Date(plan.asOf),
      since: plan.since === null ? null : new Date(plan.since),
      until: plan.until === null ? null : new Date(plan.until),
      expiresAt,
    }),
  };
}

function checkRowCount(rows: number, maxRows: number): void {
  if (rows <= maxRows) return;
  const [limit, remedy] =
    maxRows < MAX_GROUP_ROWS
      ? [`the limit on cost allows ${maxRows} with this selection`, "select less, "]
      : [`one read gives ${maxRows}`, ""];
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `The groups' pages have ${rows} rows in all, and ${limit}. Lower \`first\`, ${remedy}or name fewer groups.`,
  );
}

export class Rankings {
  constructor(private readonly context: ReadContext) {}

  async page(request: RankingRequest, sight: Sight = FULL_SIGHT): Promise<RankingPage> {
    const { after = null, around = null, keepsReactants, watch } = request;
    if (after !== null && around !== null)
      throw badInput("`around` and `after` both place the page. Give only one.");
    const { reads } = this.context;
    const { store } = reads;
    const query = checkRanking(request.of);
    const filter = await idsOfFilter(reads, query.type, request.filter ?? {}, sight);
    const [centreId] = around === null ? [] : await idsOfKeys(reads, query.type, [around]);

    const read = new RankingRead(this.context, query, {
      decodeCursor: (scoring) => (after === null ? undefined : decodeCursor(store, query, scoring, after)),
      watch,
    });
    const { value, reactants } = await read.run((ranking) => {
      const draft = draftOf(store, ranking, query.group, sliceOf(ranking, request, filter, centreId));
      return { value: draft, refs: draft.refs, keepsReactants };
    });
    return value.complete(reactants);
  }

  /** The first page of each group, in the order given and all of one instant. */
  async groups(request: GroupsRequest): Promise<GroupPage[]> {
    const { of, first, maxRows = MAX_GROUP_ROWS, keepsReactants, watch } = request;
    const query = checkGroupRankings(of, request.groups);
    const groups = [...new Set(request.groups)];
    const read = new RankingRead(this.context, query, { groups, watch });
    const { value: drafts, reactants } = await read.runAll((rankings) => {
      const sizes = new Map(
        rankings.map(({ scoreboard }, at) => [groups[at], Math.min(first, scoreboard.size)]),
      );
      checkRowCount(
        request.groups.reduce((sum, group) => sum + sizes.get(group)!, 0),
        maxRows,
      );
      const value = rankings.map((ranking, at) => {
        const slice = sliceAfter(ranking.scoreboard, EVERY_ROW, undefined, first);
        return draftOf(this.context.reads.store, ranking, groups[at]!, slice);
      });
      return { value, refs: value.flatMap(({ refs }) => refs), keepsReactants };
    });
    let end = 0;
    const pages = new Map(
      drafts.map((draft, at) => [
        groups[at],
        draft.complete(reactants.slice(end, (end += draft.refs.length))),
      ]),
    );
    return request.groups.map((group) => ({ group, page: pages.get(group)! }));
  }

  /** Loads and scores what a recipe needs, for each of the groups. Null stands for the whole type. */
  async preload(recipe: string, groups: readonly (string | null)[]): Promise<void> {
    const { query, ofOwners } = readOf(recipe);
    await new RankingRead(this.context, query, { groups, ofOwners, isPreload: true }).runAll(() => ({
      value: null,
    }));
  }

  /** The standings of the reactants with these ids in one ranking, by id. One that is not ranked is missing. */
  async standings(of: RankingInput, ids: ReadonlySet<number>): Promise<Map<number, Standing>> {
    const { value } = await new RankingRead(this.context, checkRanking(of)).run(
      ({ plan, view, scoreboard }) => {
        const rows = [...ids]
          .flatMap((id) => {
            const row = scoreboard.rowAt(scoreboard.members.slotOf(id));
            return row ? { ...row, id } : [];
          })
          .sort(scoreboard.compare);
        const ranks = ranksOf(scoreboard, rows);
        const standings = rows.map(({ id, slot, score }, at): [number, Standing] => [
          id,
          { ...ranks[at]!, score, inputs: labelled(plan, view.inputsOf(slot), scoreboard.means) },
        ]);
        return { value: standings };
      },
    );
    return new Map(value);
  }
}
