import { LitElement } from "lit";
import type { PlauditClient, Reactant } from "../client/index.js";
import type { Post } from "./questions.js";

/** One of the demo's boards. It draws into the page itself, so the page's style sheet applies. */
export abstract class View extends LitElement {
  constructor(protected readonly client: PlauditClient) {
    super();
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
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
