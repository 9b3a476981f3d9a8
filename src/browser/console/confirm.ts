import { html, nothing, render } from "lit";
import { Action } from "./action.js";
import { onSubmit } from "./widgets.js";

interface Question {
  readonly title: string;
  readonly text: unknown;
  readonly verb: string;
  /** Asks for a reason, for the record. */
  readonly withReason?: boolean;
  readonly act: (reason: string | undefined) => Promise<unknown>;
}

/** Asks before a change. The dialog stays until that is made, and shows why if it fails. */
export function confirm({ title, text, verb, withReason, act }: Question): void {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  const action = new Action({ requestUpdate: draw });
  const closed = new AbortController();
  let isDone = false;
  const submit = onSubmit(({ reason }) =>
    action.run(async () => {
      await act(reason || undefined);
      isDone = true;
      dialog.close();
    }),
  );
  function draw(): void {
    const reason = html`<label class="field"
      ><span>Reason, for the record</span><input name="reason" maxlength="1000"
    /></label>`;
    render(
      html`<form class="stack" @submit=${submit}>
        <h2>${title}</h2>
        <p>${text}</p>
        ${withReason ? reason : nothing} ${action.failure}
        <div class="buttons end">
          <button type="button" ?disabled=${action.isBusy} @click=${() => dialog.close()}>Cancel</button>
          <button class="primary" aria-busy=${action.isBusy}>${verb}</button>
        </div>
      </form>`,
      dialog,
    );
  }
  dialog.ariaLabel = title;
  dialog.addEventListener("close", () => {
    // Escape cannot call back a change that is under way, and its outcome has to be seen.
    if (action.isBusy && !isDone) return dialog.showModal();
    closed.abort();
    dialog.remove();
  });
  addEventListener("hashchange", () => action.isBusy || dialog.close(), { signal: closed.signal });
  draw();
  dialog.showModal();
}
