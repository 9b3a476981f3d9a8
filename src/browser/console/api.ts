/** One admin's session. The key lives in its client and nowhere else, so it is gone when the page is. */
import { createClient, type PlauditClient } from "../client/index.js";
import type { Operation } from "../client/operations.js";
import { CHECK_KEY, TYPE_SIZES } from "./operations.js";

const TYPE_NAMES_LAST_MS = 60_000;

export class Api {
  /** Rises whenever what is on screen should be read again. */
  version = 0;
  /** What the last change did. */
  notice = "";
  onChange?: () => void;
  private types: { readonly names: string[]; readonly until: number } | undefined;

  private constructor(
    readonly client: PlauditClient,
    readonly tenant: string,
  ) {}

  /** Rejects unless the key is an admin's in that tenant. */
  static async signIn(key: string, tenant: string): Promise<Api> {
    const client = createClient({ url: "graphql", tenant: tenant || undefined, token: key, guests: false });
    await client.request(CHECK_KEY);
    return new Api(client, tenant);
  }

  ask<Data, Variables>(operation: Operation<Data, Variables>, variables: NoInfer<Variables>): Promise<Data> {
    return this.client.request<Data>(operation, variables as Record<string, unknown>);
  }

  /** Makes a change, says so, and has everything read again. One that failed may be half done. */
  async change(notice: string, work: () => Promise<unknown>): Promise<void> {
    this.notice = "";
    try {
      await work();
      this.notice = notice;
    } finally {
      this.refresh();
    }
  }

  refresh(): void {
    this.version++;
    this.onChange?.();
  }

  /** The reactant types, the largest first. Counting them reads every reactant, so the answer is kept for a while. */
  async typeNames(): Promise<string[]> {
    if (this.types && this.types.until > Date.now()) return this.types.names;
    const names = (await this.ask(TYPE_SIZES, {})).page.nodes.flatMap(({ name }) => name ?? []);
    if (names.length > 0) this.types = { names, until: Date.now() + TYPE_NAMES_LAST_MS };
    return names;
  }
}
