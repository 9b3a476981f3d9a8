import type { ReactiveController, ReactiveControllerHost } from "lit";
import { onTranslate } from "../client/translations.js";
import { Wording } from "../client/wording.js";

/** The nearest `lang`, looked for beyond shadow trees too. */
function languageOf(element: Element): string | undefined {
  const declared = element.closest("[lang]");
  if (declared) return declared.getAttribute("lang") ?? undefined;
  const root = element.getRootNode();
  return root instanceof ShadowRoot ? languageOf(root.host) : undefined;
}

const hosts = new Set<ReactiveControllerHost>();
let observer: MutationObserver | undefined;

function updateAll(): void {
  for (const host of hosts) host.requestUpdate();
}

/** Gives an element the wording of its language, and draws it again when a `lang` or a translation changes. */
export class Language implements ReactiveController {
  constructor(private readonly host: ReactiveControllerHost & Element) {
    host.addController(this);
  }

  get wording(): Wording {
    return new Wording(languageOf(this.host));
  }

  hostConnected(): void {
    hosts.add(this.host);
    if (!observer) onTranslate(updateAll);
    observer ??= new MutationObserver(updateAll);
    for (const root of [this.host.ownerDocument, this.host.getRootNode()]) {
      observer.observe(root, { subtree: true, attributeFilter: ["lang"] });
    }
  }

  hostDisconnected(): void {
    hosts.delete(this.host);
  }
}
