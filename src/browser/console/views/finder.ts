import { html, type TemplateResult } from "lit";
import { link } from "../address.js";
import type { Api } from "../api.js";
import { ViewElement } from "../elements.js";
import { select } from "../fields.js";
import { Form } from "../form.js";
import type { Ref } from "../format.js";
import { REACTANT_EXISTS, REACTER_EXISTS } from "../operations.js";

type Kind = "reactant" | "reacter";

const KINDS = [
  ["reactant", "A reactant"],
  ["reacter", "A reacter"],
] as const;

export async function isRegistered(api: Api, kind: Kind, ref: Ref): Promise<boolean> {
  const { found } = await (kind === "reactant"
    ? api.request(REACTANT_EXISTS, { ref })
    : api.request(REACTER_EXISTS, { ref }));
  return found.registered === true;
}

/** A pasted key often brings a space along. That is dropped, unless the store has a key with it. */
export async function intendedRef(api: Api, kind: Kind, typed: Ref): Promise<Ref> {
  const trimmed = { type: typed.type.trim(), key: typed.key.trim() };
  if (trimmed.type === typed.type && trimmed.key === typed.key) return typed;
  // A store with numbers or UUIDs as keys refuses to look for one with a space.
  return (await isRegistered(api, kind, typed).catch(() => false)) ? typed : trimmed;
}

/** Opens a reactant or a reacter by its key. */
export class Finder extends ViewElement {
  declare reactantType: string | undefined;
  private readonly form = new Form(this);

  protected override render(): TemplateResult {
    const { api, form } = this;
    const kind = form.typed.kind === "reacter" ? "reacter" : "reactant";
    const usualType = kind === "reacter" ? "User" : (this.reactantType ?? "");
    const open = form.onSubmit(async () => {
      const { type = usualType, key = "" } = form.typed;
      location.hash = link(kind, { ...(await intendedRef(api, kind, { type, key })) });
    }, "key");
    return html`<form class="card fields finder" aria-label="Open by key" @submit=${open}>
      ${select("Open", KINDS, kind, (kind) => form.edit({ kind, type: undefined }))}
      ${form.field("type", { label: "Of the type", value: usualType, required: true })}
      ${form.field("key", { label: "With the key", required: true, button: html`<button>Open</button>` })}
    </form>`;
  }
}
