import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { whole } from "./format.js";
import type { Refresher } from "./refresher.js";
import { failure, LOADING } from "./states.js";

interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly totalCount: number;
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

/** `wanted` is how many rows are still missing, for a list that can be read in larger pages. */
type ReadPage<Node> = (after: string | null | undefined, wanted: number) => Promise<Page<Node>>;

/** A list that grows by "Show more". A refresh reads as many rows again. */
export class PagedList<Node> {
  /** All the rows so far, with the last page's count and end. */
  list: Page<Node> | undefined;
  private id: string | undefined;
  private version: number | undefined;
  private read!: ReadPage<Node>;
  private refresher!: Refresher;
  private error: unknown;
  /** Identifies the newest read that is under way. The results of older ones are dropped. */
  private reading: object | undefined;

  constructor(private readonly host: ReactiveControllerHost) {}

  /** Call it at every render. `names` says which list this is, and when it changes the list starts afresh. */
  follow({ refresher }: { refresher: Refresher }, names: unknown, read: ReadPage<Node>): this {
    const [id, { version }] = [JSON.stringify(names), refresher];
    if (id !== this.id) this.list = undefined;
    else if (version === this.version) return this;
    Object.assign(this, { id, version, refresher, read });
    void this.fill(undefined, this.list?.nodes.length ?? 1, this.list !== undefined);
    return this;
  }

  /** Reads on until it has this many rows, or all. False if that failed. */
  growTo(length: number): Promise<boolean> {
    return this.fill(this.reading ? undefined : this.list, length);
  }

  render(rows: (nodes: readonly Node[]) => unknown, whenEmpty: unknown): unknown {
    const { list, error } = this;
    const more = (): void => void this.growTo((list?.nodes.length ?? 0) + 1);
    const retry = (): void => void this.fill(undefined, list?.nodes.length ?? 1);
    if (!list) return error ? failure(error, retry) : LOADING;
    if (list.nodes.length === 0) return whenEmpty;
    return html`${rows(list.nodes)} ${error ? failure(error, retry) : this.renderFoot(list, more)}`;
  }

  private renderFoot(
    { nodes, totalCount, pageInfo }: Page<Node>,
    more: () => void,
  ): TemplateResult | typeof nothing {
    if (!pageInfo.hasNextPage) return nothing;
    return html`<p class="foot">
      <span>${whole(nodes.length)} of ${whole(totalCount)}</span>
      <button aria-busy=${this.reading !== undefined} @click=${more}>Show more</button>
    </p>`;
  }

  private async fill(from: Page<Node> | undefined, length: number, isRefresh = false): Promise<boolean> {
    const reading = (this.reading = {});
    this.error = undefined;
    this.host.requestUpdate();
    const readPages = async (list = from): Promise<Page<Node>> => {
      while (!list || (list.nodes.length < length && list.pageInfo.hasNextPage && this.reading === reading)) {
        const page = await this.read(list?.pageInfo.endCursor, length - (list?.nodes.length ?? 0));
        list = { ...page, nodes: [...(list?.nodes ?? []), ...page.nodes] };
      }
      return list;
    };
    try {
      const list = await this.refresher.track(readPages(), isRefresh);
      if (this.reading !== reading) return false;
      this.list = list;
    } catch (error) {
      if (this.reading !== reading) return false;
      // A failed refresh is reported once, for the whole page.
      if (!isRefresh) this.error = error;
    }
    this.reading = undefined;
    this.host.requestUpdate();
    return this.error === undefined;
  }
}
