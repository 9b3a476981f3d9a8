/** Discounts, merges and deletions can take minutes. The server finishes them by itself, and the record says how far they are. */
import { html, type TemplateResult } from "lit";
import type { Api } from "./api.js";
import { ViewElement } from "./elements.js";
import { percent } from "./format.js";
import { JOBS } from "./operations.js";
import type { JobsQuery } from "./schema-types.js";

type Job = JobsQuery["moderationLog"]["nodes"][number];

export const JOB_POLL_MS = 1000;

export const newestEntries = async (api: Api): Promise<readonly Job[]> =>
  (await api.request(JOBS, {})).moderationLog.nodes;

function describe({ action, discounted }: Job): string {
  if (action === "MODERATE_REACTERS") return discounted === false ? "Restoring" : "Discounting";
  if (action === "DISCOUNT_REACTIONS") return "Discounting";
  if (action === "UNDO") return "Undoing";
  if (action === "SAVE_REACTION_TYPE" || action === "SET_INFLUENCE") return "Reweighing";
  return action.startsWith("MERGE") ? "Merging" : "Deleting";
}

/** The progress of each unfinished job, whoever started it. */
export class JobProgress extends ViewElement {
  private unfinished: readonly Job[] = [];
  private version: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  protected override render(): TemplateResult[] {
    if (this.version !== this.api.refresher.version) void this.read();
    return this.unfinished.map(
      (job) =>
        html`<label class="job card"
          ><span>${describe(job)}: ${percent(job.progress)} done. Counts change until it has finished.</span>
          <progress value=${job.progress}></progress
        ></label>`,
    );
  }

  private async read(): Promise<void> {
    const { api } = this;
    const version = (this.version = api.refresher.version);
    clearTimeout(this.timer);
    // The view's own reads report an outage.
    const entries = await newestEntries(api).catch(() => this.unfinished);
    if (version !== this.version || !this.isConnected) return;
    // A job that is no longer listed may only have been pushed out by newer entries.
    const sawOneFinish = entries.some(
      ({ id, finished }) => finished && this.unfinished.some((it) => it.id === id),
    );
    this.unfinished = entries.filter(({ finished }) => !finished);
    this.requestUpdate();
    if (this.unfinished.length > 0) this.timer = setTimeout(() => void this.read(), JOB_POLL_MS);
    else if (sawOneFinish) {
      api.notify("Finished.");
      api.refresher.refresh();
    }
  }
}
