import { html, nothing, type TemplateResult } from "lit";
import { refId } from "../../client/batches.js";
import { changeParams, currentAddress, link } from "../address.js";
import type { Api } from "../api.js";
import { segments } from "../fields.js";
import { ago, userText, percent, refLink, whole } from "../format.js";
import { loaded } from "../loading.js";
import { UNUSUAL } from "../operations.js";
import { ViewElement } from "../elements.js";
import type { Period, UnusualQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { bar, heading } from "../widgets.js";

type Finding = UnusualQuery["unusualActivity"][number] & { readonly period: Period };

const PERIODS = [
  ["HOUR", "Hour"],
  ["DAY", "Day"],
  ["WEEK", "Week"],
] as const;

/** A short burst on a busy post does not stand out in a whole day, so the last hour is always searched too. */
async function find(api: Api, period: Period): Promise<Finding[]> {
  const lists = await Promise.all(
    [...new Set([period, "HOUR"] as const)].map(async (period) =>
      (await api.request(UNUSUAL, { period })).unusualActivity.map((finding) => ({ ...finding, period })),
    ),
  );
  return lists
    .flat()
    .filter(
      (finding, at, all) =>
        all.findIndex((other) => refId(other.reactant) === refId(finding.reactant)) === at,
    );
}

function findingCard({
  reactant,
  period,
  since,
  recentCount,
  expectedCount,
  newCount,
  usualNewShare,
}: Finding): TemplateResult {
  const { type, key, group, createdAt } = reactant;
  const [unit, newShare] = [period.toLowerCase(), newCount / recentCount];
  const range = PERIODS.find(([name]) => name === period)?.[1];
  return html`<article class="card finding">
    <header>
      <div>
        <h2>${refLink("reactant", reactant)}</h2>
        <p class="soft small">
          Made ${ago(createdAt)}${group === null ? nothing : html`, in ${userText(group)}`}
        </p>
      </div>
      <a
        class="button primary"
        href=${link("reactant", { type, key, since, range, order: currentAddress().params.order })}
        >Review its reacters</a
      >
    </header>
    <div class="pair">
      <div class="evidence">
        <h3>Reactions</h3>
        ${bar(`The last ${unit}`, 1, whole(recentCount))}
        ${bar(`Its usual ${unit}`, expectedCount / recentCount, expectedCount.toFixed(1))}
      </div>
      <div class="evidence">
        <h3>From reacters first seen in the last ${unit}</h3>
        ${bar(`${whole(newCount)} of these`, newShare, percent(newShare))}
        ${bar("Everybody else", usualNewShare, percent(usualNewShare))}
      </div>
    </div>
  </article>`;
}

export class Unusual extends ViewElement {
  protected override render(): TemplateResult {
    const { api } = this;
    const { period = "DAY" } = this.params;
    const show = (findings: Finding[]): unknown =>
      findings.length > 0
        ? html`<div class="stack">${findings.map(findingCard)}</div>`
        : html`<div class="card">
            ${empty("No burst from new reacters", html`That is all that this view looks for. For rings and blocs of older accounts, search for <a href=${link("patterns")}>voting patterns</a>.`)}
          </div>`;
    return html`${heading(
      "Unusual activity",
      "Far more reactions than usual, mostly from new reacters. That can be a brigade, or a link from a big site, so nothing is done until you decide.",
      segments("Time looked at", PERIODS, period, (chosen) => changeParams({ period: chosen })),
    )}
    ${loaded(api, { id: period, read: () => find(api, period as Period), show })}`;
  }
}
