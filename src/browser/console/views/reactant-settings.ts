import { html, nothing, type TemplateResult } from "lit";
import { bareRef } from "../../client/batches.js";
import { isClosed } from "../../client/closing.js";
import { change } from "../changes.js";
import { ViewElement } from "../elements.js";
import { Form } from "../form.js";
import { instant, isSealed, userText } from "../format.js";
import { CHANGE_REACTANT, REACTANT } from "../operations.js";
import type { ReactantInput } from "../schema-types.js";
import { StoredRecord } from "../storage.js";
import { card } from "../widgets.js";
import { intendedRef, isRegistered } from "./finder.js";
import { confirmMerge } from "./merge-dialog.js";
import type { Reactant } from "./reactant.js";

/** The Close button sets a time this far in the past, since the browser's clock may be ahead of the server's. */
const CLOCK_MARGIN_MS = 60_000;

/** Close overwrites a planned closing time on the server, so the browser remembers it for Reopen. */
const earlyClosings = new StoredRecord<{ closedAt: string; planned: string }>(
  "localStorage",
  "early-closings",
);

/** As a `datetime-local` field spells it. */
function localTime(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** Hides, closes, seals, tags and merges one reactant. */
export class ReactantSettings extends ViewElement {
  declare reactant: Reactant;
  private readonly form = new Form(this);

  protected override render(): TemplateResult {
    const { hidden, mergedInto } = this.reactant;
    const toggle = () =>
      this.form.run(() => this.save(hidden ? "It is visible again." : "Hidden.", { hidden: !hidden }));
    return card(
      "Manage",
      html`<div class="stack">
        <div class="setting">
          <p>${hidden ? "It is in no ranking, and takes no reactions." : "It is visible, and ranked."}</p>
          <button @click=${toggle}>${hidden ? "Show" : "Hide"}</button>
        </div>
        ${this.renderClosing()} ${this.renderSeal()} ${this.renderTags()}
        ${mergedInto ? nothing : this.renderMerge()} ${this.form.failure}
      </div>`,
    );
  }

  private renderClosing(): TemplateResult {
    const { api, form, reactant } = this;
    const { closesAt } = reactant;
    const id = JSON.stringify([api.tenant, reactant.type, reactant.key]);
    const early = earlyClosings.get(id);
    const planned =
      early?.closedAt === closesAt && !isClosed({ closesAt: early.planned }) ? early.planned : null;
    const close = (): Promise<void> => {
      const closedAt = new Date(Date.now() - CLOCK_MARGIN_MS).toISOString();
      if (closesAt) earlyClosings.set(id, { closedAt, planned: closesAt });
      return this.save("Closed.", { closesAt: closedAt });
    };
    const reopen = async (): Promise<void> => {
      await this.save("Reopened.", { closesAt: planned });
      earlyClosings.set(id, undefined);
    };
    const closed = isClosed(reactant);
    return html`<div class="setting">
        <p>
          ${closed ? "It is closed." : "It is open to reactions."}
          ${planned ? `Reopened, it closes on ${instant(planned)}.` : nothing}
        </p>
        <button @click=${() => form.run(closed ? reopen : close)}>${closed ? "Reopen" : "Close"}</button>
      </div>
      ${this.renderTime("closesAt", "Closing time")}`;
  }

  private renderSeal(): TemplateResult {
    const { api, reactant } = this;
    const state = isSealed(reactant)
      ? `It is sealed until ${instant(reactant.revealsAt!)}: only staff see its counts, and it ranks as if it had none.`
      : "It is not sealed: anybody can see its counts.";
    return html`<p class="setting">${state}</p>
      ${api.isAdmin ? this.renderTime("revealsAt", "Reveal time") : nothing}`;
  }

  private renderTime(name: "closesAt" | "revealsAt", label: string): TemplateResult {
    const { form } = this;
    const stored = this.reactant[name];
    const set = form.onSubmit(async () => {
      const typed = form.typed[name];
      if (typed === undefined) return;
      await this.save(`Saved the ${label.toLowerCase()}.`, {
        [name]: typed ? new Date(typed).toISOString() : null,
      });
      form.edit({ [name]: undefined });
    }, name);
    return html`<form @submit=${set}>
      ${form.field(name, {
        label,
        type: "datetime-local",
        value: stored ? localTime(stored) : "",
        button: html`<button>Set</button>`,
      })}
    </form>`;
  }

  private renderTags(): TemplateResult {
    const { form } = this;
    const { tags } = this.reactant;
    const add = form.onSubmit(async () => {
      await this.retag("Added the tag.", (stored) => [...stored, form.typed.tag?.trim() ?? ""]);
      form.edit({ tag: undefined });
    }, "tag");
    const remove = (tag: string) =>
      form.run(() => this.retag("Removed the tag.", (stored) => stored.filter((other) => other !== tag)));
    return html`<form @submit=${add}>
        ${form.field("tag", { label: "Add a tag", required: true, button: html`<button>Add</button>` })}
      </form>
      ${
        tags.length > 0
          ? html`<div class="buttons">
              ${tags.map((tag) => html`<button class="tag" aria-label="Remove the tag ${tag}" @click=${() => remove(tag)}>${userText(tag)} ✕</button>`)}
            </div>`
          : nothing
      }`;
  }

  private renderMerge(): TemplateResult {
    const { api, form } = this;
    const from = bareRef(this.reactant);
    const merge = form.onSubmit(async () => {
      const into = await intendedRef(api, "reactant", { ...from, key: form.typed.into ?? "" });
      if (into.key === from.key) throw new Error("That is this reactant's own key.");
      // The server would register a mistyped key and merge into it, which cannot be undone.
      if (!(await isRegistered(api, "reactant", into)))
        throw new Error(`There is no ${from.type} with that key.`);
      confirmMerge(api, from, into);
    }, "into");
    return html`<form @submit=${merge}>
      ${form.field("into", { label: "Merge into the key", required: true, button: html`<button>Merge</button>` })}
    </form>`;
  }

  private save(notice: string, fields: Partial<ReactantInput>): Promise<void> {
    const input = { ...bareRef(this.reactant), ...fields };
    return change(this.api, notice, CHANGE_REACTANT, { input });
  }

  /** Reads the tags again before it edits them, since the application may have set some after this page was read. */
  private async retag(notice: string, edit: (stored: readonly string[]) => string[]): Promise<void> {
    const { reactant } = await this.api.request(REACTANT, { ref: bareRef(this.reactant) });
    await this.save(notice, { tags: edit(reactant.tags) });
  }
}
