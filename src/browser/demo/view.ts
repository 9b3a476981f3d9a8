import { LitElement } from "lit";
import type { PlauditClient, RankingRow, Reactant } from "../client/index.js";
import type { Post } from "./questions.js";

/** One of the demo's boards. It draws into the page itself, so the page's style sheet applies. */
export abstract class View extends LitElement {
  /** The rows as the board's ranking shows them, which is not the newest order while that is being held. */
  private rows: readonly RankingRow[] = [];

  constructor(private readonly client: PlauditClient) {
    super();
    this.addEventListener("plaudit-rows", ({ detail }) => {
      this.rows = detail;
      this.requestUpdate();
    });
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected rankOf(key: string): number | undefined {
    return this.rows.find(({ reactant }) => reactant.key === key)?.rank;
  }

  /** The posts' reactants by key, kept up to date for as long as the page lives. */
  protected watchPosts(type: string, posts: readonly Post[]): ReadonlyMap<string, Reactant> {
    const reactants = new Map<string, Reactant>();
    for (const { key } of posts) {
      this.client.watchReactant({ type, key }, (reactant) => {
        reactants.set(key, reactant);
        this.requestUpdate();
      });
    }
    return reactants;
  }
}
