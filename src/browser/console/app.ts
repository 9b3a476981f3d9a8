/** The frame around the views: signing in and out, the menu, the age of the figures, and what the last change did. */
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { html as staticHtml, unsafeStatic } from "lit/static-html.js";
import { currentAddress, link, replaceParams } from "./address.js";
import { Api } from "./api.js";
import { LightDomElement } from "./elements.js";
import { keepFocusWithin } from "./focus.js";
import { instant, timeOfDay, userText } from "./format.js";
import { ignoreRepeatedPresses } from "./repeated-presses.js";
import { askForNewKey } from "./sign-in.js";
import { failure, messageOf } from "./states.js";

const MENU = {
  overview: "Overview",
  rankings: "Rankings",
  lab: "Formula lab",
  unusual: "Unusual activity",
  patterns: "Voting patterns",
  reactants: "Reactants",
  types: "Reaction types",
  record: "Record",
  webhooks: "Webhooks",
};
const TITLES = new Map(Object.entries({ ...MENU, reactant: "Reactant", reacter: "Reacter" }));

const addressedTenant = (): string => currentAddress().params.tenant ?? "";

function freshness({ refresher, isSocketDown }: Api): TemplateResult {
  const { error, readAt, refresh } = refresher;
  if (error) return failure(`Out of date: this was read on ${instant(readAt)}. ${messageOf(error)}`, refresh);
  return html`<p class="freshness soft small">
    ${isSocketDown ? "No live connection." : nothing} Read at ${timeOfDay(readAt)}
    <button @click=${refresh}>Refresh</button>
  </p>`;
}

export class App extends LightDomElement {
  private api: Api | undefined;
  /** Identifies the page on screen. A change of its other parameters keeps the view's element. */
  private pageId: string | undefined;

  constructor() {
    super();
    keepFocusWithin(this);
    ignoreRepeatedPresses();
    this.use(Api.resume(addressedTenant()));
    addEventListener("hashchange", () => {
      // A link to another tenant must not show this one's reactant of the same name.
      if (this.api?.tenant !== addressedTenant()) this.use(Api.resume(addressedTenant()));
      this.requestUpdate();
    });
    this.addEventListener("click", ({ target }) => {
      if ((target as Element).closest("a")) this.api?.notify("");
    });
  }

  protected override render(): TemplateResult {
    const { api } = this;
    if (!api)
      return html`<console-sign-in
        .tenant=${addressedTenant()}
        .onSignedIn=${this.signIn}
      ></console-sign-in>`;
    const { view: addressed, params } = currentAddress();
    const view = TITLES.has(addressed) ? addressed : "overview";
    const pageId = JSON.stringify([api.tenant, view, params.key && [params.type, params.key], params.after]);
    if (pageId !== this.pageId) void this.arrive(view);
    this.pageId = pageId;
    const tag = unsafeStatic(`console-${view}`);
    return html`${this.renderMenu(api, view)}
      <main tabindex="-1">
        ${freshness(api)} ${keyed(api, html`<console-jobs .api=${api}></console-jobs>`)}
        ${keyed(pageId, staticHtml`<${tag} class="view" .api=${api} .params=${params}></${tag}>`)}
      </main>
      <div class="notice" role="status">${api.notice ? html`<p>${api.notice}</p>` : nothing}</div>`;
  }

  private renderMenu({ tenant, login, isAdmin }: Api, view: string): TemplateResult {
    return html`<header class="menu">
      <strong class="brand"><img src="assets/icon.svg" alt="" width="26" height="26" /> Plaudit</strong>
      <nav aria-label="Views">
        ${Object.entries(MENU).map(
          ([name, title]) =>
            html`<a href=${link(name)} aria-current=${name === view ? "page" : nothing}>${title}</a>`,
        )}
      </nav>
      <div class="account">
        <p class="soft small">
          <strong>${userText(login.staffName ?? "")}</strong> · ${isAdmin ? "Admin" : "Moderator"}<br />
          ${tenant ? html`Tenant ${userText(tenant)}` : "Default tenant"}
        </p>
        <button @click=${this.signOut}>Sign out</button>
      </div>
    </header>`;
  }

  /** A new view is read afresh and takes the focus, as a new page would. */
  private async arrive(view: string): Promise<void> {
    this.api?.refresher.refresh();
    document.title = `${TITLES.get(view)} · Plaudit console`;
    await this.updateComplete;
    this.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" });
    this.querySelector("main")?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  private use(api: Api | undefined): void {
    this.api?.close();
    this.api = api;
    this.pageId = undefined;
    api?.addEventListener("change", () => this.requestUpdate(), { signal: api.signal });
    api?.addEventListener("key-refused", () => askForNewKey(api, () => api === this.api && this.signOut()), {
      signal: api.signal,
    });
    this.requestUpdate();
  }

  private readonly signIn = (api: Api): void => {
    replaceParams({ tenant: api.tenant });
    this.use(api);
  };

  private readonly signOut = (): void => {
    this.api?.signOut();
    this.use(undefined);
  };
}
