/** Rankings of owners, each of whom scores the sum of their reactants' scores in some ranking. */
import { pageOf, type Page, type PageRequest } from "../domain/pages.js";
import type { Ref } from "../domain/refs.js";
import { Opening, type Opened, type OpeningParts } from "./opening.js";
import { closeOwnerCursor, openOwnerCursor, type OwnerCursor } from "./pages/cursors.js";
import { OwnerBoard, type OwnerRow } from "./pages/owner-board.js";
import { ownersOf } from "./pages/reading.js";
import type { Scoring } from "./plan.js";
import { checkOwnerRanking, type RankingInput } from "./query.js";

export interface OwnerEntry {
  readonly rank: number;
  readonly score: number;
  readonly reactantCount: number;
  readonly owner: Ref;
}

export interface OwnerRequest extends PageRequest {
  readonly of: RankingInput;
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
  constructor(private readonly parts: OpeningParts) {}

  async page({ of, first, after }: OwnerRequest): Promise<OwnerPage> {
    const { store } = this.parts.reads;
    const query = checkOwnerRanking(of);
    const pick = (opened: Opened<OwnerCursor>) => {
      const { plan, cursor } = opened;
      const owners = this.ownerBoardOf(opened);
      // A mean moves every score with each vote, so there the place moves with the cursor's owner.
      const from = (cursor && plan.formula.means.length > 0 && owners.rowOf(cursor.id)) || cursor;
      const { rows, ahead } = owners.after(from, first + 1);
      const pinned = opened.pin();
      const edges = rows.map((row, at) => ({
        node: entryOf(row, ahead + at + 1),
        get cursor() {
          return closeOwnerCursor(store, plan, { pinned, score: row.score, id: row.id, ref: row.ref });
        },
      }));
      const value = {
        ...pageOf(edges, first, ahead > 0),
        totalCount: owners.size,
        expiresAt: opened.expiresAt(),
      };
      return { value, refs: [] };
    };
    const decodeCursor =
      typeof after === "string"
        ? (scoring: Scoring) => openOwnerCursor(store, query, scoring, after)
        : undefined;
    return (await new Opening(this.parts, { query, decodeCursor, ofOwners: true, pick }).run()).value;
  }

  /** The places of the reacters with these ids, by id. One who owns nothing in the ranking is missing. */
  async karma(of: RankingInput, ids: ReadonlySet<number>): Promise<Map<number, OwnerEntry>> {
    const pick = (opened: Opened) => ({ value: this.ownerBoardOf(opened).ranked(ids), refs: [] });
    const { value } = await new Opening(this.parts, {
      query: checkOwnerRanking(of),
      ofOwners: true,
      pick,
    }).run();
    return new Map(value.map((row) => [row.id, entryOf(row, row.rank)]));
  }

  private ownerBoardOf({ board, plan, scoreboard }: Opened): OwnerBoard {
    return new OwnerBoard(scoreboard, ownersOf(board, plan), board.store.layout.reacterKey.type);
  }
}
