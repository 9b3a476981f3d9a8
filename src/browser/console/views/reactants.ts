import { html, type TemplateResult } from "lit";
import { changeParams, pinDefaults } from "../address.js";
import { select } from "../fields.js";
import { ago, decimal, reactantBadges, refLink, userText, whole } from "../format.js";
import { loaded } from "../loading.js";
import { REACTANTS } from "../operations.js";
import { PagedList } from "../paged-list.js";
import { ViewElement } from "../elements.js";
import type { ReactantsQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { heading, table } from "../widgets.js";
import { nothingYet, typeAndGroup } from "./ranking-choice.js";

type Listed = ReactantsQuery["page"]["nodes"][number];

const SHOWN = [
  ["", "All"],
  ["hidden", "Hidden"],
  ["visible", "Visible"],
] as const;

function row(reactant: Listed): unknown[] {
  const { group, createdAt, total } = reactant;
  return [
    html`${refLink("reactant", reactant, { withType: false })}${reactantBadges(reactant)}`,
    group === null ? "–" : userText(group),
    ago(createdAt),
    whole(total.count),
    decimal(total.weight),
  ];
}

export class Reactants extends ViewElement {
  private readonly reactants = new PagedList<Listed>(this);

  protected override render(): TemplateResult {
    const { api } = this;
    return html`${heading("Reactants", "Everything that can be reacted to, hidden ones included.")}
    ${loaded(api, {
      id: "types",
      read: () => api.typeNames(),
      show: (types) =>
        html`<div class="stack">
          <console-finder .api=${api} .reactantType=${this.params.type ?? types[0]}></console-finder>
          ${this.renderList(types)}
        </div>`,
    })}`;
  }

  private renderList(types: readonly string[]): TemplateResult {
    const { api } = this;
    const { type = types[0], group, shown = "" } = this.params;
    if (type === undefined) return nothingYet();
    pinDefaults(this.params, { type });
    const filter = { group, hidden: shown ? shown === "hidden" : undefined };
    this.reactants.follow(
      api,
      [type, filter],
      async (after) => (await api.request(REACTANTS, { type, filter, after })).page,
    );
    return html`<section class="card stack" aria-label="The list">
      <div class="fields">
        ${typeAndGroup(api, types, type, group)}
        ${select("Show", SHOWN, shown, (choice) => changeParams({ shown: choice }))}
      </div>
      ${this.reactants.render(
        (nodes) => table(["Key", "Group", "Made", "Reactions#", "Weight#"], nodes.map(row)),
        empty("No reactant fits", "Check the group, or show all."),
      )}
    </section>`;
  }
}
