import { html, nothing, type TemplateResult } from "lit";
import { ago, counted, instant, userText, whole } from "../format.js";
import { queried } from "../loading.js";
import { WEBHOOKS } from "../operations.js";
import { ViewElement } from "../elements.js";
import type { WebhooksQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { card, heading, table } from "../widgets.js";

type Webhook = WebhooksQuery["webhooks"][number];

const STATUSES = { ACTIVE: "Active", RETRYING: "Retrying", PAUSED: "Paused" };
/** The server counts no further. */
const MAX_BACKLOG = 10_000;

function trouble({ name, status, failures, lastError, retryAt }: Webhook, tenant: string): unknown {
  if (status === "ACTIVE") return nothing;
  const next = retryAt
    ? `The next try is on ${instant(retryAt)}. To try now, run:`
    : "Nothing is sent until you run:";
  return html`<p>${counted(failures, "request")} failed. ${lastError} ${next}</p>
    <pre><code>npx plaudit webhook resume ${name}${tenant && ` --tenant ${tenant}`}</code></pre>`;
}

function webhookCard(webhook: Webhook, tenant: string): TemplateResult {
  const { name, origin, status, backlog, backlogSince, lastDeliveryAt, lastLossAt } = webhook;
  const figures = [
    userText(origin),
    `${whole(backlog)}${backlog < MAX_BACKLOG ? "" : "+"}`,
    backlogSince ? ago(backlogSince) : "none",
    lastDeliveryAt ? ago(lastDeliveryAt) : "never",
  ];
  return card(
    name,
    html`${table(["Receiver", "Events waiting", "Oldest waiting", "Last delivery"], [figures])}
    ${lastLossAt ? html`<p>Undelivered events left the log ${ago(lastLossAt)}.</p>` : nothing}
    ${trouble(webhook, tenant)}`,
    html`<span class=${status === "ACTIVE" ? "tag" : "badge"}>${STATUSES[status]}</span>`,
  );
}

export class Webhooks extends ViewElement {
  protected override render(): TemplateResult {
    const { api } = this;
    const none = empty(
      "No webhook is set",
      html`Add one under <code>webhooks</code> in the configuration, and restart the server.`,
    );
    return html`${heading("Webhooks", "Where events are sent, and how far each receiver has got.")}
    ${queried(api, WEBHOOKS, {}, ({ webhooks }) =>
      webhooks.length === 0
        ? html`<div class="card">${none}</div>`
        : html`<div class="stack webhooks">
            ${webhooks.map((webhook) => webhookCard(webhook, api.tenant))}
          </div>`,
    )}`;
  }
}
