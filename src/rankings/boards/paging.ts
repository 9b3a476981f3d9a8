import { setImmediate as nextTurn } from "node:timers/promises";
import { ROWS_PER_PAGE } from "../../database/packed-reads.js";

/** Work on this many rows leaves the event loop free within about a millisecond, even before its code is optimised. */
export const ROWS_PER_STEP = 500;

/**
 * Reads pages until one has fewer than `ROWS_PER_PAGE` rows, and calls `take` for each row. On a busy server each round
 * trip waits for the event loop, so a page has several steps' rows, and the database reads the next page meanwhile.
 */
export async function forEachRow<Page extends { readonly rows: readonly unknown[] }>(
  readAfter: (page: Page | undefined) => Promise<Page>,
  checkRoom: () => void,
  take: (page: Page, at: number) => void,
): Promise<void> {
  async function takeAll(page: Page): Promise<void> {
    for (let at = 0; at < page.rows.length;) {
      await nextTurn();
      for (const end = Math.min(page.rows.length, at + ROWS_PER_STEP); at < end; at++) take(page, at);
    }
  }
  let page: Page | undefined = await readAfter(undefined);
  while (page) {
    [page] = await Promise.all([
      page.rows.length < ROWS_PER_PAGE ? undefined : readAfter(page),
      takeAll(page),
    ]);
    checkRoom();
  }
}
