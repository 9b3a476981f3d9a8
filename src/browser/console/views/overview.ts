import { html, nothing, type TemplateResult } from "lit";
import { changeParams, link } from "../address.js";
import { activityCard } from "../chart.js";
import { choicesOf, select } from "../fields.js";
import { userText, whole } from "../format.js";
import { queried } from "../loading.js";
import { GROUP_SIZES, TOTALS, TYPE_SIZES } from "../operations.js";
import { PagedList } from "../paged-list.js";
import { ViewElement } from "../elements.js";
import type { SizeFragment as Size } from "../schema-types.js";
import { empty } from "../states.js";
import { card, heading, table, tiles } from "../widgets.js";

function firstVote(tenant: string): TemplateResult {
  const vote = 'mutation { react(input: { reactant: { type: "Post", key: 1 }, type: "Like" }) { changed } }';
  const command = [
    `curl ${new URL("graphql", location.href).href}`,
    "-H 'content-type: application/json'",
    ...(tenant ? [`-H 'x-tenant: ${tenant}'`] : []),
    `-H "authorization: Bearer $(npx plaudit token ada${tenant && ` --tenant ${tenant}`})"`,
    `-d '${JSON.stringify({ query: vote })}'`,
  ].join(" \\\n  ");
  return card(
    "Cast the first vote",
    html`<p>
        No reaction is counted yet. Run this in the server's folder, and the vote will appear here as it
        lands.
      </p>
      <pre><code>${command}</code></pre>`,
  );
}

/** `scopeOf` gives the parameters of a row's links. */
function sizeTable(
  title: string,
  sizes: readonly Size[],
  scopeOf: (name: string) => Record<string, string>,
): TemplateResult {
  const row = ({ name, reactantCount, hiddenCount, reactionCount }: Size): unknown[] => {
    const to = (view: string, content: unknown, more = {}): unknown =>
      name === null ? content : html`<a href=${link(view, { ...scopeOf(name), ...more })}>${content}</a>`;
    return [
      name === null ? html`<span class="soft">No group</span>` : to("rankings", userText(name)),
      to("reactants", whole(reactantCount)),
      hiddenCount > 0 ? to("reactants", whole(hiddenCount), { shown: "hidden" }) : "0",
      whole(reactionCount),
    ];
  };
  return table([title, "Reactants#", "Hidden#", "Reactions#"], sizes.map(row));
}

export class Overview extends ViewElement {
  private readonly types = new PagedList<Size>(this);
  private readonly groups = new PagedList<Size>(this);

  protected override render(): TemplateResult {
    const { api, params } = this;
    const { list } = this.types.follow(
      api,
      "types",
      async (after) => (await api.request(TYPE_SIZES, { after })).page,
    );
    const isEmpty = list?.totalCount === 0;
    const hasNoVote = list?.nodes.every(({ reactionCount }) => reactionCount === 0);
    return html`${heading("Overview", "What the store holds, and what is happening in it.")}
      ${
        isEmpty
          ? nothing
          : queried(api, TOTALS, {}, ({ storeTotals: it }) =>
              tiles({
                Reactions: whole(it.reactionCount),
                Reactants: whole(it.reactantCount),
                Reacters: whole(it.reacterCount),
              }),
            )
      }
      ${hasNoVote ? firstVote(api.tenant) : nothing}
      <div class=${isEmpty ? "" : "with-side"}>
        ${isEmpty ? nothing : html`<div class="stack">${activityCard(api, params)} ${this.renderTypes()} ${this.renderGroups()}</div>`}
        <console-stream
          .api=${api}
          .onEvent=${hasNoVote ? api.refresher.refresh : undefined}
        ></console-stream>
      </div>`;
  }

  private renderTypes(): TemplateResult {
    return card(
      "Reactant types",
      this.types.render((sizes) => sizeTable("Type", sizes, (type) => ({ type })), nothing),
    );
  }

  private renderGroups(): unknown {
    const { api } = this;
    const names = this.types.list?.nodes.flatMap(({ name }) => name ?? []) ?? [];
    const type = this.params.type ?? names[0];
    if (type === undefined) return nothing;
    this.groups.follow(api, type, async (after) => (await api.request(GROUP_SIZES, { type, after })).page);
    return card(
      "Groups",
      this.groups.render(
        (sizes) => sizeTable("Group", sizes, (group) => ({ type, group })),
        empty("No such reactants", "Choose another type."),
      ),
      select("Of the type", choicesOf(names), type, (chosen) => changeParams({ type: chosen })),
    );
  }
}
