import { createHash } from "node:crypto";
import { decodeCursor, encodeCursor } from "../domain/cursors.js";
import { badInput, PlauditError, quoted } from "../domain/errors.js";
import type { Prior } from "../domain/orders.js";
import type { Page } from "../domain/pages.js";
import { canonicalKey } from "../domain/refs.js";
import { Semaphore } from "../domain/semaphore.js";
import { readReactants, type Reads } from "../reactions/read/reads.js";
import type { ReactantView } from "../reactions/read/views.js";
import { openField, openSmallField, type Field } from "./field.js";
import { checkRanking, type RankingInput, type RankingQuery } from "./query.js";
import type { Scope } from "./rank-index.js";
import type { Ranked, Run } from "./runs.js";
import { ALL_TYPES, locateKeys, select, type RankingFilter, type VisibleTypes } from "./selection.js";
import { TallyCache } from "./tally-cache.js";

/** A group with no more members than this is read whole and ranked in memory. */
const SMALL_GROUP = 500;

export interface RankingRequest {
  of: RankingInput;
  filter?: RankingFilter | null;
  first: number;
  after?: string | null;
  around?: string | null;
}

export interface Standing {
  readonly rank: number;
  readonly score: number;
}

export interface RankEntry extends Standing {
  readonly reactant: ReactantView;
}

export interface RankingPage extends Page<RankEntry> {
  readonly totalCount: number;
  readonly prior: Prior | null;
  /** When it may change with no write, because a reaction leaves its period. */
  readonly expiresAt: number;
}

/** Rows of a run, and how many of its rows come before them. */
interface Slice {
  readonly rows: Ranked[];
  readonly offset: number;
}

function cursorScope({ scope: { store, query }, catalog }: Field): string {
  const { type, group, by, reactionType, period } = query;
  const ranking = [store.id, type, group, by, reactionType && catalog.named(reactionType).id, period];
  return createHash("sha256").update(JSON.stringify(ranking)).digest("base64url").slice(0, 12);
}

/** A cursor holds a tally, not a score: a prior that has moved since then moves the position with its ties. */
function cursorPosition(field: Field, cursor: string): Ranked {
  const [a, b, createdAt, key] = decodeCursor(cursorScope(field), cursor, [0, 0, 0, ""]);
  canonicalKey(key, field.scope.store.layout.reactantKey.type, "cursor's key");
  const position = field.score({ a, b, createdAt, key });
  if (Number.isFinite(position.score)) return position;
  throw badInput("`after` is not a cursor of this ranking. Pass one that it returned, or leave it out.");
}

async function sliceAfter(run: Run, from: Ranked | undefined, first: number): Promise<Slice> {
  const rows = await run.take({ from, limit: Math.max(first, 1), direction: 1 });
  if (!from) return { rows: rows.slice(0, first), offset: 0 };
  const [offset = run.size] = await run.countBefore(rows.slice(0, 1));
  return { rows: rows.slice(0, first), offset };
}

async function sliceAround(field: Field, run: Run, key: string, first: number): Promise<Slice> {
  const [row] = await locateKeys(field, [key]);
  if (!row) {
    throw new PlauditError(
      "NOT_REGISTERED",
      `${quoted(key)} is not in this ranking: it is unregistered, hidden or in another group. Leave out \`around\`.`,
    );
  }
  const [before = 0] = await run.countBefore([row]);
  const offset = Math.max(0, Math.min(before - Math.floor(Math.max(first - 1, 0) / 2), run.size - first));
  const above = before > offset ? await run.take({ from: row, limit: before - offset, direction: -1 }) : [];
  // From just before the row, so that it comes first among the rest, if a filter has kept it.
  const [previous] =
    above.length > 0 ? above : before > 0 ? await run.take({ from: row, limit: 1, direction: -1 }) : [];
  const rest =
    first > above.length ? await run.take({ from: previous, limit: first - above.length, direction: 1 }) : [];
  return { rows: [...above.reverse(), ...rest], offset };
}

/** Exact rankings from one source. Each call reads one snapshot, which holds every acknowledged write. */
export class Rankings {
  constructor(
    private readonly reads: Reads,
    private readonly smallGroup = SMALL_GROUP,
    private readonly cache = new TallyCache(),
    /** A window is held in memory, so the large ones go one at a time. */
    private readonly windows = new Semaphore(),
  ) {}

  /** The same rankings, read another way from the same source. */
  through(reads: Reads): Rankings {
    return new Rankings(reads, this.smallGroup, this.cache, this.windows);
  }

  async page(request: RankingRequest, visibleTypes: VisibleTypes = ALL_TYPES): Promise<RankingPage> {
    const { first, after = null, around = null } = request;
    if (after !== null && around !== null)
      throw badInput("`around` and `after` both place the page. Give only one.");
    const query = checkRanking(request.of);
    return this.open(query, async (field) => {
      const run = await select(field, request.filter ?? {}, visibleTypes);
      const { rows, offset } =
        around === null
          ? await sliceAfter(run, after === null ? undefined : cursorPosition(field, after), first)
          : await sliceAround(field, run, around, first);
      const before =
        run === field.run ? rows.map((_row, at) => offset + at) : await field.run.countBefore(rows);
      const refs = rows.map(({ key }) => ({ type: query.type, key }));
      const reactants = await readReactants(this.reads.store, field.scope.snapshot, refs);
      const scope = cursorScope(field);
      return {
        edges: rows.map(({ a, b, createdAt, key, score }, at) => ({
          cursor: encodeCursor(scope, [a, b, createdAt, key]),
          node: { rank: (before[at] ?? 0) + 1, score, reactant: reactants[at] as ReactantView },
        })),
        hasPreviousPage: offset > 0,
        hasNextPage: offset + rows.length < run.size,
        totalCount: run.size,
        prior: field.prior,
        expiresAt: field.expiresAt,
      };
    });
  }

  /** The places of any number of reactants in one ranking, by canonical key. One that is not ranked is missing. */
  async standings(of: RankingInput, keys: readonly string[]): Promise<Map<string, Standing>> {
    return this.open(checkRanking(of), async (field) => {
      const rows = (await locateKeys(field, keys)).sort(field.compare);
      const before = await field.run.countBefore(rows);
      return new Map(rows.map(({ key, score }, at) => [key, { rank: (before[at] ?? 0) + 1, score }]));
    });
  }

  private async open<Result extends object>(
    query: RankingQuery,
    use: (field: Field) => Promise<Result>,
  ): Promise<Result> {
    const { store, source } = this.reads;
    const inSnapshot = <Value>(work: (scope: Scope) => Promise<Value>): Promise<Value> =>
      query.period
        ? source.scan((snapshot) => work({ store, snapshot, query }))
        : source.snapshot((snapshot) => work({ store, snapshot, query }), { brief: true });
    if (query.group !== null && !this.cache.has(query.type, query.group)) {
      const result = await inSnapshot(async (scope) => {
        const field = await openSmallField(scope, this.smallGroup);
        return field && use(field);
      });
      if (result) return result;
    }
    return inSnapshot((scope) => {
      const read = async (): Promise<Result> => use(await openField(scope, this.cache));
      return query.period ? this.windows.take(read) : read();
    });
  }
}
