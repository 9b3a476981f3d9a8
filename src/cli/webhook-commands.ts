/** `plaudit webhook`: list, test and resume. Webhooks themselves are set in the configuration. */
import type { Command } from "commander";
import { loadSettings } from "../config/load.js";
import { tenantSettings } from "../config/settings.js";
import { newMessageId, Receiver } from "../webhooks/receiver.js";
import { MAX_COUNTED_BACKLOG, type WebhookReport } from "../webhooks/reports.js";
import { resumeCommand, webhookNamed } from "../webhooks/webhooks.js";
import { addCommand, formatTable, oneLine, printResult, type CommonFlags } from "./command.js";
import { withTenant } from "./with-tenant.js";

function notesOn({ name, status, lastError, retryAt, lastLossAt }: WebhookReport, tenant?: string): string[] {
  const notes = [
    lastError && oneLine(lastError),
    retryAt && `The next try is at ${retryAt.toISOString()}.`,
    status === "PAUSED" && `When the receiver is ready, run ${resumeCommand(name, tenant)}.`,
    lastLossAt && `Events were lost at ${lastLossAt.toISOString()}.`,
  ].filter(Boolean);
  return notes.length > 0 ? [`${name}: ${notes.join(" ")}`] : [];
}

async function list(flags: CommonFlags): Promise<void> {
  const reports = await withTenant(flags, ({ webhooks }) => webhooks.reports());
  const table = formatTable(
    ["NAME", "RECEIVER", "STATUS", "BACKLOG", "FAILURES", "LAST DELIVERY"],
    reports.map(({ name, origin, status, backlog, failures, lastDeliveryAt }) => [
      name,
      origin,
      status.toLowerCase(),
      backlog < MAX_COUNTED_BACKLOG ? backlog : `${backlog}+`,
      failures,
      lastDeliveryAt?.toISOString() ?? "never",
    ]),
  );
  const text = [table, ...reports.flatMap((report) => notesOn(report, flags.tenant))].join("\n\n");
  printResult(
    flags,
    reports,
    reports.length > 0 ? text : "No webhook is set. Add one under the setting webhooks.",
  );
}

async function test(name: string, flags: CommonFlags): Promise<void> {
  const webhook = webhookNamed(tenantSettings(await loadSettings(flags), flags.tenant), name);
  const receiver = new Receiver(webhook);
  const answer = await receiver.send({
    id: newMessageId(),
    type: "webhook.test",
    timestamp: new Date(),
    data: [],
  });
  receiver.close();
  printResult(flags, { name, ...answer }, answer.error ?? `The receiver answered ${answer.status}.`);
  if (answer.error !== null) process.exitCode = 1;
}

async function resume(name: string, flags: CommonFlags): Promise<void> {
  const resumed = await withTenant(flags, ({ webhooks }) => webhooks.resume(name));
  const text = resumed
    ? `Resumed ${name}. A running server now sends what has been waiting.`
    : `${name} is neither paused nor waiting to retry.`;
  printResult(flags, { name, resumed }, text);
}

export function addWebhookCommands(program: Command): void {
  const webhook = program.command("webhook").description("look after the configured webhooks");
  addCommand(webhook, "list", "show how each webhook is doing").action(list);
  addCommand(webhook, "test <name>", "send one signed message of the type webhook.test").action(test);
  addCommand(webhook, "resume <name>", "end a pause, or retry now").action(resume);
}
