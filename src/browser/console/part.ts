import { LitElement, type PropertyDeclarations } from "lit";
import type { Params } from "./address.js";
import type { Api } from "./api.js";

/** An element that draws into the page itself, so that the page's style sheet applies. */
export class Plain extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** A view, or a part of one. It is drawn again whenever its parent is, as the Api's version may have risen. */
export class Part extends Plain {
  static override properties: PropertyDeclarations = {
    api: { attribute: false, hasChanged: () => true },
    params: { attribute: false },
  };

  declare api: Api;
  declare params: Params;
}
