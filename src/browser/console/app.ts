/** The frame around the views: signing in and out, the menu, and what the last change did. */
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { html as staticHtml, unsafeStatic } from "lit/static-html.js";
import type { ConnectionStatus } from "../client/index.js";
import { adjust, currentAddress, link } from "./address.js";
import type { Api } from "./api.js";
import { keepFocusWithin } from "./focus.js";
import { named } from "./format.js";
import { Plain } from "./part.js";

const MENU = {
  overview: "Overview",
  rankings: "Rankings",
  lab: "Formula lab",
  unusual: "Unusual activity",
  reactants: "Reactants",
  types: "Reaction types",
  record: "Record",
  webhooks: "Webhooks",
};
const TITLES = new Map(Object.entries({ ...MENU, reactant: "Reactant", reacter: "Reacter" }));
const NOTICE_MS = 8000;

export class App extends Plain {
  private api: Api | undefined;
  private status: ConnectionStatus = "idle";
  /** The view on screen, and what it is about. */
  private subject: string | undefined;
  private noticeTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    super();
    keepFocusWithin(this);
    addEventListener("hashchange", () => {
      // A link to another tenant must not show this one's reactant of the same name.
      if (this.api && this.api.tenant !== (currentAddress().params.tenant ?? "")) this.signOut();
      this.requestUpdate();
    });
    this.addEventListener("click", ({ target }) => {
      if (this.api && (target as Element).closest("a")) this.api.notice = "";
    });
  }

  protected override render(): TemplateResult {
    const { api } = this;
    if (!api) return html`<console-sign-in .onSignedIn=${this.signIn}></console-sign-in>`;
    const { view: asked, params } = currentAddress();
    const view = TITLES.has(asked) ? asked : "overview";
    const subject = JSON.stringify([view, params.key && [params.type, params.key], params.after]);
    if (subject !== this.subject) void this.arrive(view);
    this.subject = subject;
    const tag = unsafeStatic(`console-${view}`);
    return html`${this.renderMenu(api, view)}
      <main tabindex="-1">
        ${this.status === "offline" ? html`<p class="failure" role="alert">Offline. Live views will catch up when the server is back.</p>` : nothing}
        ${keyed(subject, staticHtml`<${tag} class="view" .api=${api} .params=${params}></${tag}>`)}
      </main>
      <div class="notice" role="status">${api.notice ? html`<p>${api.notice}</p>` : nothing}</div>`;
  }

  private renderMenu({ tenant }: Api, view: string): TemplateResult {
    return html`<header class="menu">
      <strong class="brand"><img src="assets/icon.svg" alt="" width="26" height="26" /> Plaudit</strong>
      <nav aria-label="Views">
        ${Object.entries(MENU).map(
          ([name, title]) =>
            html`<a href=${link(name)} aria-current=${name === view ? "page" : nothing}>${title}</a>`,
        )}
      </nav>
      <div class="account">
        <span class="soft small">${tenant ? html`Tenant ${named(tenant)}` : "Default tenant"}</span>
        <button @click=${this.signOut}>Sign out</button>
      </div>
    </header>`;
  }

  /** A new view takes the focus, as a new page would. */
  private async arrive(view: string): Promise<void> {
    document.title = `${TITLES.get(view)} · Plaudit console`;
    await this.updateComplete;
    this.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" });
    this.querySelector("main")?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  private readonly signIn = (api: Api): void => {
    this.api = api;
    api.onChange = () => {
      clearTimeout(this.noticeTimer);
      this.noticeTimer = setTimeout(() => {
        api.notice = "";
        this.requestUpdate();
      }, NOTICE_MS);
      this.requestUpdate();
    };
    adjust({ tenant: api.tenant });
    api.client.watchStatus((status) => {
      this.status = status;
      this.requestUpdate();
    });
  };

  private readonly signOut = (): void => {
    this.api?.client.close();
    this.api = this.subject = undefined;
    this.requestUpdate();
  };
}
