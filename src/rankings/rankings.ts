/** Exact rankings from one source. Each call reads one snapshot, which holds every acknowledged write. */
import { badInput, PlauditError, quoted } from "../domain/errors.js";
import { scoreOf } from "../domain/formula/evaluate.js";
import type { Prior } from "../domain/orders.js";
import { LazyEdge, type Page } from "../domain/pages.js";
import type { ReactantView } from "../reactions/read/views.js";
import { Opening, type Opened, type OpeningParts } from "./opening.js";
import { encodeCursor, decodeCursor, type Cursor } from "./pages/cursors.js";
import {
  FULL_SIGHT,
  idsOfFilter,
  idsOfKeys,
  selectionOf,
  type RankingFilter,
  type Sight,
} from "./pages/filter.js";
import { ranksOf, type Ranks } from "./pages/ranks.js";
import { sliceAfter, sliceAround } from "./pages/slice.js";
import type { Plan, Scoring } from "./plan.js";
import { checkRanking, type RankingInput } from "./query.js";

export interface RankingRequest {
  of: RankingInput;
  filter?: RankingFilter | null;
  first: number;
  after?: string | null;
  around?: string | null;
  /** The page is likely to be read again, so its reactants are kept until the log says that they changed. */
  keepsReactants?: boolean;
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

function priorOf({ plan, scoreboard }: Opened): Prior | null {
  const [weight, mean] = plan.formula.prior.map((part) => scoreOf(part, [], scoreboard.means));
  return weight === undefined || mean === undefined ? null : { weight, mean };
}

export class Rankings {
  constructor(private readonly parts: OpeningParts) {}

  async page(request: RankingRequest, sight: Sight = FULL_SIGHT): Promise<RankingPage> {
    const { first, after = null, around = null } = request;
    if (after !== null && around !== null)
      throw badInput("`around` and `after` both place the page. Give only one.");
    const { reads } = this.parts;
    const { store } = reads;
    const query = checkRanking(request.of);
    const filter = await idsOfFilter(reads, query.type, request.filter ?? {}, sight);
    const [centreId] = around === null ? [] : await idsOfKeys(reads, query.type, [around]);

    const pick = (opened: Opened<Cursor>) => {
      const { plan, reading, scoreboard, cursor } = opened;
      const { means, members } = scoreboard;
      const centre = centreId === undefined ? undefined : scoreboard.rowAt(members.slotOf(centreId));
      if (around !== null && !centre) {
        const reason = "it is unregistered, hidden, in another group or left out by `where`";
        throw new PlauditError(
          "NOT_REGISTERED",
          `${quoted(around)} is not in this ranking: ${reason}. Leave out \`around\`.`,
        );
      }
      const selection = selectionOf(scoreboard, filter);
      const from = cursor && { ...cursor, score: scoreOf(plan.formula.score, cursor.inputs, means) };
      const { rows, ...place } = centre
        ? sliceAround(scoreboard, selection, centre, first)
        : sliceAfter(scoreboard, selection, from, first);
      const [since = null, until = null] = [plan.since, plan.until].map((time) =>
        time === null ? null : new Date(time),
      );
      const facts = {
        expression: plan.formula.text,
        prior: priorOf(opened),
        asOf: new Date(plan.asOf),
        since,
        until,
        expiresAt: opened.expiresAt(),
        // Last, since a leading spread costs Node 20 a new hidden class each time.
        ...place,
      };
      const value = {
        plan,
        means,
        facts,
        rows,
        pinned: opened.pin(),
        inputs: rows.map(({ slot }) => reading.inputsOf(slot)),
      };
      return {
        value,
        keeps: request.keepsReactants,
        refs: rows.map(({ key }) => ({ type: query.type, key })),
      };
    };
    const open =
      after === null ? undefined : (scoring: Scoring) => decodeCursor(store, query, scoring, after);
    const { value, reactants } = await new Opening(this.parts, { query, decodeCursor: open, pick }).run();
    const { plan, means, facts, rows, pinned, inputs } = value;
    const edges = rows.map((row, at) => {
      const { rank, sharedRank, score } = row;
      const node = {
        rank,
        sharedRank,
        score,
        inputs: labelled(plan, inputs[at]!, means),
        reactant: reactants[at]!,
      };
      return new LazyEdge(node, () => encodeCursor(store, plan, row, inputs[at]!, pinned));
    });
    return { ...facts, edges };
  }

  /** The places of the reactants with these ids in one ranking, by id. One that is not ranked is missing. */
  async standings(of: RankingInput, ids: ReadonlySet<number>): Promise<Map<number, Standing>> {
    const query = checkRanking(of);
    const pick = ({ plan, reading, scoreboard }: Opened): Map<number, Standing> => {
      const rows = [...ids]
        .flatMap((id) => {
          const row = scoreboard.rowAt(scoreboard.members.slotOf(id));
          return row ? { ...row, id } : [];
        })
        .sort(scoreboard.compare);
      const ranks = ranksOf(scoreboard, rows);
      return new Map(
        rows.map(({ id, slot, score }, at) => [
          id,
          { ...ranks[at]!, score, inputs: labelled(plan, reading.inputsOf(slot), scoreboard.means) },
        ]),
      );
    };
    return (
      await new Opening(this.parts, { query, pick: (opened) => ({ value: pick(opened), refs: [] }) }).run()
    ).value;
  }
}
