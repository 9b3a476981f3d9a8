import type { Page } from "../domain/pages.js";

/** What a connection type's resolvers read from. The page and the count are each read only if selected. */
export interface ConnectionSource<Node = unknown> {
  page(): Page<Node> | Promise<Page<Node>>;
  totalCount(): number | Promise<number>;
}
