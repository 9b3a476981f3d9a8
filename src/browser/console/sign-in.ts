import { html, type TemplateResult } from "lit";
import { hasCode } from "../client/errors.js";
import { Action } from "./action.js";
import { currentAddress } from "./address.js";
import { Api } from "./api.js";
import { Plain } from "./part.js";
import { onSubmit } from "./widgets.js";

function explain(error: unknown): never {
  if (hasCode(error, "UNAUTHENTICATED", "FORBIDDEN"))
    throw new Error("That is not an admin key of this tenant.");
  throw error;
}

export class SignIn extends Plain {
  declare onSignedIn: (api: Api) => void;
  private readonly action = new Action(this);

  protected override firstUpdated(): void {
    this.keyField.focus();
  }

  /** The key's field has no name, so that no submission of the form could put it into an address. */
  protected override render(): TemplateResult {
    const submit = onSubmit(({ tenant = "" }) =>
      this.action.run(() =>
        Api.signIn(this.keyField.value.trim(), tenant.trim()).then(this.onSignedIn, explain),
      ),
    );
    return html`<main class="sign-in">
      <form class="card stack" @submit=${submit}>
        <h1 class="brand"><img src="assets/icon.svg" alt="" width="32" height="32" /> Plaudit console</h1>
        <label class="field"
          ><span>Admin key</span><input type="password" required autocomplete="off"
        /></label>
        <label class="field"
          ><span>Tenant</span>
          <input
            name="tenant"
            placeholder="The default one"
            autocapitalize="off"
            .value=${currentAddress().params.tenant ?? ""}
          />
        </label>
        ${this.action.failure}
        <button class="primary" aria-busy=${this.action.isBusy}>Sign in</button>
        <p class="soft small">
          The server says where its admin key is when it starts. This page keeps the key only in memory, so a
          reload signs you out.
        </p>
      </form>
    </main>`;
  }

  private get keyField(): HTMLInputElement {
    return this.querySelector("[type=password]")!;
  }
}
