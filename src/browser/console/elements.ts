/** The base classes of the console's custom elements. */
import { LitElement, type PropertyDeclarations } from "lit";
import type { Params } from "./address.js";
import type { Api } from "./api.js";

/** Renders without a shadow root, so that the page's style sheet applies. */
export class LightDomElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** A view, or a part of one. It renders whenever its parent does, so that it sees each refresh. */
export class ViewElement extends LightDomElement {
  static override properties: PropertyDeclarations = {
    api: { attribute: false, hasChanged: () => true },
    params: { attribute: false },
  };

  declare api: Api;
  declare params: Params;
}
