import { html, type TemplateResult } from "lit";
import { link } from "../address.js";
import type { Api } from "../api.js";
import { startJob } from "../changes.js";
import { confirm } from "../confirm.js";
import { ago, counted, keyText, type Ref } from "../format.js";
import { queried } from "../loading.js";
import { MERGE_PREVIEW, MERGE_REACTANTS } from "../operations.js";
import type { MergePreviewQuery } from "../schema-types.js";

function consequences({ from, into }: MergePreviewQuery): TemplateResult {
  const [source, target] = [keyText(from.key), keyText(into.key)];
  return html`<ul class="consequences">
    <li>
      <strong>${target}</strong> has ${counted(into.total.count, "reaction")}, and gets the
      ${counted(from.total.count, "reaction")} of <strong>${source}</strong>. Whoever reacted to both keeps
      the one on ${target}.
    </li>
    <li>
      <strong>The date of ${target} stays:</strong> it was made ${ago(into.createdAt)}, and ${source}
      ${ago(from.createdAt)}. Hot, Gravity and Newest rank by that date. To keep the other date, merge the
      other way.
    </li>
    <li>${source} stays behind, empty and hidden. This cannot be undone.</li>
  </ul>`;
}

export function confirmMerge(api: Api, from: Ref, into: Ref): void {
  const direction = (isSwapped: unknown) => (isSwapped ? { from: into, into: from } : { from, into });
  confirm(api, {
    title: "Merge these reactants?",
    text: (form) => {
      const { swapped } = form.typed;
      const swap = (): void => form.edit({ swapped: swapped ? undefined : "yes" });
      return html`${queried(api, MERGE_PREVIEW, direction(swapped), consequences)}
        <div class="buttons">
          <button type="button" ?disabled=${form.isBusy} @click=${swap}>The other way</button>
        </div>`;
    },
    verb: "Merge",
    withReason: true,
    act: async ({ swapped, reason }) => {
      const refs = direction(swapped);
      await startJob(api, "Merged.", "MERGE_REACTANTS", MERGE_REACTANTS, { ...refs, reason });
      location.hash = link("reactant", { ...refs.into });
    },
  });
}
