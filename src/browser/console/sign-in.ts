import { html, type TemplateResult } from "lit";
import { Api } from "./api.js";
import { confirm } from "./confirm.js";
import { LightDomElement } from "./elements.js";
import { Form } from "./form.js";

const keyField = (form: Form): TemplateResult =>
  form.field("key", { label: "Staff key", type: "password", required: true });

/** Asks over the view, which keeps what was typed into it. */
export function askForNewKey(api: Api, onCancel: () => void): void {
  confirm(api, {
    title: "The key no longer works",
    text: (form) =>
      html`<p>It may have been changed. Give the current one to go on.</p>
        ${keyField(form)}`,
    verb: "Sign in",
    act: ({ key = "" }) => api.replaceKey(key.trim()),
    onCancel,
  });
}

export class SignIn extends LightDomElement {
  static override properties = { tenant: { attribute: false } };

  /** The tenant to offer. */
  declare tenant: string;
  declare onSignedIn: (api: Api) => void;
  private readonly form = new Form(this);

  protected override firstUpdated(): void {
    this.querySelector("input")?.focus();
  }

  protected override render(): TemplateResult {
    const { form } = this;
    const submit = form.onSubmit(async () => {
      const { key = "", tenant = this.tenant } = form.typed;
      this.onSignedIn(await Api.signIn(key.trim(), tenant.trim()));
    });
    return html`<main class="sign-in">
      <form class="card stack" @submit=${submit}>
        <h1 class="brand"><img src="assets/icon.svg" alt="" width="32" height="32" /> Plaudit console</h1>
        ${keyField(form)}
        ${form.field("tenant", { label: "Tenant", value: this.tenant, placeholder: "The default one" })}
        ${form.failure}
        <button class="primary" aria-busy=${form.isBusy}>Sign in</button>
        <p class="soft small">
          Give an admin's or a moderator's key. The server says where its admin key is when it starts. This
          tab keeps the key. On a shared computer, sign out: a closed tab can be reopened.
        </p>
      </form>
    </main>`;
  }
}
