import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { refId } from "../../client/batches.js";
import { confirm } from "../confirm.js";
import { ago, badges, counted, userText, refLink, type Ref } from "../format.js";
import { RECORD } from "../operations.js";
import { PagedList } from "../paged-list.js";
import { ViewElement } from "../elements.js";
import type { RecordQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { heading } from "../widgets.js";
import { describeFlags, setFlags, type Flags } from "./moderation.js";

type Entry = RecordQuery["page"]["nodes"][number];

const FEW_SUBJECTS = 4;
const TITLES = {
  DISCOUNT_REACTIONS: "Discounted some reactions",
  UNDO: "Undid an entry",
  SET_INFLUENCE: "Changed an influence",
  MERGE_REACTERS: "Merged two reacters",
  MERGE_REACTANTS: "Merged two reactants",
  DELETE_REACTER: "Erased a reacter",
  DELETE_REACTANT: "Deleted a reactant",
  DELETE_REACTION_TYPE: "Deleted a reaction type",
  EDIT_REACTANTS: "Edited reactants",
  SAVE_REACTION_TYPE: "Saved a reaction type",
  SAVE_FORMULA: "Saved a formula",
  DELETE_FORMULA: "Deleted a formula",
  OVERRIDE_RULES: "Overrode a rule",
};

type UndoStep = { flags: Flags; reacters: Ref[] };

/**
 * The changes that would undo an entry, each with the reacters that need it. A flag is put back only if the entry
 * changed it, it is still as the entry left it, and no later entry has set it.
 */
function undoSteps(
  { action, banned, discounted, reacters }: Entry,
  setLater: ReadonlySet<string>,
): UndoStep[] {
  const steps = new Map<string, UndoStep>();
  for (const { reacter, wasBanned, wasDiscounted } of action === "MODERATE_REACTERS" ? reacters : []) {
    if (!reacter) continue;
    const canUndo = (flag: keyof Flags, set: boolean | null, before: boolean): boolean =>
      set !== before && reacter[flag] === set && !setLater.has(flag + refId(reacter));
    const flags = {
      ...(canUndo("banned", banned, wasBanned) && { banned: wasBanned }),
      ...(canUndo("discounted", discounted, wasDiscounted) && { discounted: wasDiscounted }),
    };
    const id = JSON.stringify(flags);
    if (id === "{}") continue;
    const step = steps.get(id) ?? { flags, reacters: [] };
    step.reacters.push(reacter);
    steps.set(id, step);
  }
  return [...steps.values()];
}

/** Each entry with its `undoSteps`. The entries begin with the newest. */
function withUndoSteps(entries: readonly Entry[]): { entry: Entry; steps: UndoStep[] }[] {
  const setLater = new Set<string>();
  return entries.map((entry) => {
    const steps = undoSteps(entry, setLater);
    for (const flag of ["banned", "discounted"] as const)
      for (const { reacter } of entry[flag] === null ? [] : entry.reacters)
        if (reacter) setLater.add(flag + refId(reacter));
    return { entry, steps };
  });
}

function subjects({ action, reacters, reactants, reactionType }: Entry): TemplateResult {
  const all = [
    ...reacters.map(({ reacter }) =>
      reacter ? refLink("reacter", reacter) : html`<span class="soft">erased or merged</span>`,
    ),
    ...reactants.map((reactant) => refLink("reactant", reactant)),
    ...(reactionType === null ? [] : [userText(reactionType)]),
  ];
  if (action.startsWith("MERGE")) return html`<p class="subjects">${all[0]} <span>into</span> ${all[1]}</p>`;
  const list = html`<p class="subjects">${all}</p>`;
  return all.length > FEW_SUBJECTS
    ? html`<details>
        <summary>Who</summary>
        ${list}
      </details>`
    : list;
}

export class RecordView extends ViewElement {
  private readonly entries = new PagedList<Entry>(this);

  protected override render(): TemplateResult {
    const { api } = this;
    this.entries.follow(api, "record", async (after) => (await api.request(RECORD, { after })).page);
    return html`${heading("Record", "Every change by staff, the newest first. Bans and discounts can be undone.")}
      <section class="card" aria-label="Entries">
        ${this.entries.render(
          (nodes) =>
            html`<ol class="record">
              ${repeat(
                withUndoSteps(nodes),
                ({ entry }) => entry.id,
                ({ entry, steps }) => this.renderEntry(entry, steps),
              )}
            </ol>`,
          empty("Nothing has been done yet", "What staff do to reacters and reactants will be listed here."),
        )}
      </section>`;
  }

  private renderEntry(entry: Entry, steps: readonly UndoStep[]): TemplateResult {
    const { api } = this;
    const { action, reason, occurredAt, reacters } = entry;
    const title =
      action === "MODERATE_REACTERS"
        ? `${describeFlags(entry)} ${counted(reacters.length, "reacter")}`
        : TITLES[action];
    const whom = counted(steps.flatMap((step) => step.reacters).length, "reacter");
    const undo = (): void =>
      confirm(api, {
        title: "Undo this?",
        text: `${title}. This puts ${whom} back as they were before it.`,
        verb: "Undo",
        withReason: true,
        act: ({ reason = "Undone from the record" }) =>
          api.change(`Undone for ${whom}.`, async () => {
            let outcome;
            for (const step of steps)
              outcome = (await setFlags(api, step.reacters, step.flags, reason)) ?? outcome;
            return outcome;
          }),
      });
    return html`<li>
      <div>
        <h2>${title}${badges({ "under way": !entry.finished })}</h2>
        <p class="soft small">
          ${ago(occurredAt)}${reason === null ? nothing : html` · ${userText(reason)}`}
        </p>
        ${subjects(entry)}
      </div>
      ${steps.length > 0 ? html`<button @click=${undo}>Undo</button>` : nothing}
    </li>`;
  }
}
