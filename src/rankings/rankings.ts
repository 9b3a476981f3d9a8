/** Exact rankings from one source. Each call reads one snapshot, which holds every acknowledged write. */
import { badInput, PlauditError, quoted } from "../domain/errors.js";
import { scoreOf } from "../domain/formula/evaluate.js";
import type { Prior } from "../domain/orders.js";
import type { Page } from "../domain/pages.js";
import { MINUTE_MS, PERIOD_MS } from "../domain/time.js";
import type { ReactantView } from "../reactions/read/views.js";
import { Opening, type Opened, type OpeningParts } from "./opening.js";
import { closeCursor } from "./pages/cursors.js";
import {
  ALL_TYPES,
  idsOfFilter,
  idsOfKeys,
  selectionOf,
  type RankingFilter,
  type VisibleTypes,
} from "./pages/filter.js";
import { ranksOf, type Ranks } from "./pages/ranks.js";
import { sliceAfter, sliceAround } from "./pages/slice.js";
import { agesWithTime, type Plan } from "./plan.js";
import { checkRanking, type RankingInput } from "./query.js";

export interface RankingRequest {
  of: RankingInput;
  filter?: RankingFilter | null;
  first: number;
  after?: string | null;
  around?: string | null;
  /** It will be read again whenever it may have changed. */
  watched?: boolean;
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
  const [weight, mean] = plan.formula.asides.map((aside) => scoreOf(aside, [], scoreboard.means));
  return weight === undefined || mean === undefined ? null : { weight, mean };
}

/** Sealing takes longer than ranking, so a cursor is made only when it is read. */
class Edge {
  constructor(
    readonly node: RankEntry,
    private readonly seal: () => string,
  ) {}

  get cursor(): string {
    return this.seal();
  }
}

export class Rankings {
  constructor(private readonly parts: OpeningParts) {}

  async page(request: RankingRequest, visibleTypes: VisibleTypes = ALL_TYPES): Promise<RankingPage> {
    const { first, after = null, around = null } = request;
    if (after !== null && around !== null)
      throw badInput("`around` and `after` both place the page. Give only one.");
    const { reads } = this.parts;
    const { store } = reads;
    const query = checkRanking(request.of);
    const filter = await idsOfFilter(reads, query.type, request.filter ?? {}, visibleTypes);
    const [centreId] = around === null ? [] : await idsOfKeys(reads, query.type, [around]);

    const pick = (opened: Opened) => {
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
        ...place,
        prior: priorOf(opened),
        asOf: new Date(plan.asOf),
        since,
        until,
        expiresAt: this.expiryOf(opened),
      };
      // The oldest reactant's date keeps the same ones as the exact bound, and does not change with every read.
      const createdSince = query.where.createdWithin ? scoreboard.oldest : null;
      const value = {
        plan,
        means,
        facts,
        rows,
        createdSince,
        inputs: rows.map(({ slot }) => reading.inputsOf(slot)),
      };
      return { value, watched: request.watched, refs: rows.map(({ key }) => ({ type: query.type, key })) };
    };
    const { value, reactants } = await new Opening(this.parts, query, after, pick).run();
    const { plan, means, facts, rows, createdSince, inputs } = value;
    const edges = rows.map((row, at) => {
      const { rank, sharedRank, score } = row;
      const node = {
        rank,
        sharedRank,
        score,
        inputs: labelled(plan, inputs[at]!, means),
        reactant: reactants[at]!,
      };
      return new Edge(node, () => closeCursor(store, plan, row, inputs[at]!, createdSince));
    });
    return { ...facts, edges };
  }

  /** The places of the reactants with these ids in one ranking, by key. One that is not ranked is missing. */
  async standings(of: RankingInput, ids: ReadonlySet<number>): Promise<Map<string, Standing>> {
    const query = checkRanking(of);
    const pick = ({ plan, reading, scoreboard }: Opened): Map<string, Standing> => {
      const rows = [...ids]
        .flatMap((id) => scoreboard.rowAt(scoreboard.members.slotOf(id)) ?? [])
        .sort(scoreboard.compare);
      const ranks = ranksOf(scoreboard, rows);
      return new Map(
        rows.map(({ key, slot, score }, at) => [
          key,
          { ...ranks[at]!, score, inputs: labelled(plan, reading.inputsOf(slot), scoreboard.means) },
        ]),
      );
    };
    return (await new Opening(this.parts, query, null, (opened) => ({ value: pick(opened), refs: [] })).run())
      .value;
  }

  private expiryOf({ plan, scoreboard, windowExpiresAt }: Opened): number {
    if (plan.pinned) return windowExpiresAt;
    const { season, where } = plan.query;
    return Math.min(
      windowExpiresAt,
      agesWithTime(plan.formula) ? plan.asOf + MINUTE_MS : Infinity,
      season ? this.parts.calendar.season(season.unit, 0, plan.asOf).until : Infinity,
      where.createdWithin ? scoreboard.oldest + PERIOD_MS[where.createdWithin] : Infinity,
    );
  }
}
