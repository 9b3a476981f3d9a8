export interface Page<Node> {
  readonly edges: readonly { readonly cursor: string; readonly node: Node }[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
}

export const DEFAULT_FIRST = 20;

export interface PageRequest {
  readonly first: number;
  readonly after?: string | null;
}

/**
 * Makes a page of the `first` edges. The caller reads one edge more than that, which shows whether a next page
 * exists.
 */
export function pageOf<Node>(
  edges: Page<Node>["edges"],
  first: number,
  hasPreviousPage: boolean,
): Page<Node> {
  return { edges: edges.slice(0, first), hasNextPage: edges.length > first, hasPreviousPage };
}

/** Encrypting a cursor takes longer than finding its row, so it is made only when it is read. */
export class LazyEdge<Node> {
  constructor(
    readonly node: Node,
    private readonly encode: () => string,
  ) {}

  get cursor(): string {
    return this.encode();
  }
}
