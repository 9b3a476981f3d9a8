/** Rankings of owners, each of whom scores the sum of their reactants' scores in some ranking. */
import { LazyEdge, pageOf, type Page, type PageRequest } from "../domain/pages.js";
import type { Ref } from "../domain/refs.js";
import type { RankingWatch } from "./boards/ranking-watch.js";
import { decodeOwnerCursor, encodeOwnerCursor, timesToPin } from "./pages/cursors.js";
import { OwnerBoard, type OwnerRow } from "./pages/owner-board.js";
import { checkOwnerRanking, type RankingInput } from "./query.js";
import { RankingRead, type ExactRanking, type ReadContext } from "./ranking-read.js";

export interface OwnerEntry {
  readonly rank: number;
  readonly score: number;
  readonly reactantCount: number;
  readonly owner: Ref;
}

export interface OwnerRequest extends PageRequest {
  readonly of: RankingInput;
  /** Given by a subscription, to keep the ranking in memory. */
  readonly watch?: RankingWatch;
}

export interface OwnerPage extends Page<OwnerEntry> {
  readonly totalCount: number;
  /** The earliest that it can change with no write. */
  readonly expiresAt: number;
}

function entryOf({ score, reactantCount, ref }: OwnerRow, rank: number): OwnerEntry {
  return { rank, score, reactantCount, owner: { ...ref } };
}

export class OwnerRankings {
  constructor(private readonly context: ReadContext) {}

  async page({ of, first, after, watch }: OwnerRequest): Promise<OwnerPage> {
    const { store } = this.context.reads;
    const query = checkOwnerRanking(of);
    const read = new RankingRead(this.context, query, {
      decodeCursor: (scoring) =>
        typeof after === "string" ? decodeOwnerCursor(store, query, scoring, after) : undefined,
      ofOwners: true,
      watch,
    });
    const { value } = await read.run((ranking) => {
      const { plan, scoreboard, cursor, expiresAt } = ranking;
      const owners = this.ownerBoardOf(ranking);
      // With a mean, each vote moves every score. The page then starts after wherever the cursor's owner is now.
      const from = (cursor && plan.formula.means.length > 0 && owners.rowOf(cursor.id)) || cursor;
      const { rows, ahead } = owners.after(from, first + 1);
      const pinned = timesToPin(plan, scoreboard);
      const edges = rows.map((row, at) => {
        const { score, id, ref } = row;
        return new LazyEdge(entryOf(row, ahead + at + 1), () =>
          encodeOwnerCursor(store, plan, { pinned, score, id, ref }),
        );
      });
      return { value: { ...pageOf(edges, first, ahead > 0), totalCount: owners.size, expiresAt } };
    });
    return value;
  }

  /** The entries of the reacters with these ids, by id. One who owns nothing in the ranking is missing. */
  async karma(of: RankingInput, ids: ReadonlySet<number>): Promise<Map<number, OwnerEntry>> {
    const read = new RankingRead(this.context, checkOwnerRanking(of), { ofOwners: true });
    const { value } = await read.run((ranking) => ({ value: this.ownerBoardOf(ranking).ranked(ids) }));
    return new Map(value.map((row) => [row.id, entryOf(row, row.rank)]));
  }

  private ownerBoardOf({ view, scoreboard }: ExactRanking): OwnerBoard {
    return new OwnerBoard(scoreboard, view.owners, this.context.reads.store.layout.reacterKey.type);
  }
}
