import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { startJob } from "../changes.js";
import { confirm } from "../confirm.js";
import { ViewElement } from "../elements.js";
import { ago, badges, userText } from "../format.js";
import { RECORD, UNDO } from "../operations.js";
import { PagedList } from "../paged-list.js";
import { empty } from "../states.js";
import { heading, subjectLink, subjects } from "../widgets.js";
import { changesOf, titleOf, type Entry } from "./record-words.js";

function subjectsOf({ action, reacters, owners, reactants, reactionType }: Entry): unknown {
  const who = reacters.map(({ reacter }) => reacter);
  if (action.startsWith("MERGE")) {
    const [from, into] = [
      ...who.map((ref) => subjectLink("reacter", ref)),
      ...reactants.map((ref) => subjectLink("reactant", ref)),
    ];
    return html`<p class="subjects">${from} <span>into</span> ${into}</p>`;
  }
  return html`${subjects(who, owners, reactants)}
  ${reactionType === null ? nothing : html`<p class="subjects"><span class="soft">Reaction type</span> ${userText(reactionType)}</p>`}`;
}

export class RecordView extends ViewElement {
  private readonly entries = new PagedList<Entry>(this);

  protected override render(): TemplateResult {
    const { api } = this;
    this.entries.follow(api, "record", async (after) => (await api.request(RECORD, { after })).page);
    return html`${heading("Record", "Every change by staff, the newest first. A ban, a discount and an influence can be undone.")}
      <section class="card" aria-label="Entries">
        ${this.entries.render(
          (nodes) =>
            html`<ol class="record">
              ${repeat(
                nodes,
                ({ id }) => id,
                (entry) => this.renderEntry(entry),
              )}
            </ol>`,
          empty("Nothing has been done yet", "What staff do to reacters and reactants will be listed here."),
        )}
      </section>`;
  }

  private renderEntry(entry: Entry): TemplateResult {
    const { api } = this;
    const { id, actor, reason, occurredAt, finished, undoable, undoneAt } = entry;
    const [title, changes] = [titleOf(entry), changesOf(entry)];
    const undo = (): void =>
      confirm(api, {
        title: "Undo this?",
        text: `${title}. Things become as if it had never been done. What other entries did stays, such as a later ban.`,
        verb: "Undo",
        withReason: true,
        act: ({ reason }) => startJob(api, "Undone.", "UNDO", UNDO, { id, reason }),
      });
    return html`<li>
      <div>
        <h2>${title}${badges({ "under way": !finished, undone: undoneAt !== null })}</h2>
        <p class="soft small">
          ${ago(occurredAt)} · ${actor === null ? "no name recorded" : html`by ${userText(actor)}`}
          ${reason === null ? nothing : html` · ${userText(reason)}`}
        </p>
        ${subjectsOf(entry)}
        ${
          changes.length > 0
            ? html`<ul class="changes">
                ${changes.map((change) => html`<li>${change}</li>`)}
              </ul>`
            : nothing
        }
      </div>
      ${undoable ? html`<button @click=${undo}>Undo</button>` : nothing}
    </li>`;
  }
}
