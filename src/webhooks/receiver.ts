/** The other end of a webhook: it is sent signed requests, as the Standard Webhooks specification describes. */
import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { finished } from "node:stream/promises";
import type { WebhookSettings } from "../config/webhook-settings.js";
import { retryAfterMs } from "../domain/retry-after.js";
import { withRetries, withTimeout } from "../domain/waiting.js";

export const ANSWER_TIMEOUT_MS = 15_000;
/** Only the status counts. The body is read so that the connection can be used again, and only within these. */
const MAX_BODY_BYTES = 64 * 1024;
const BODY_TIMEOUT_MS = 250;
const TOO_LATE = `The receiver did not answer within ${ANSWER_TIMEOUT_MS / 1000} s.`;

export interface Message {
  readonly id: string;
  readonly type: "reaction.events" | "events.lost" | "webhook.test";
  readonly timestamp: Date;
  readonly data: unknown;
}

export interface Answer {
  /** Null if no answer came. */
  readonly status: number | null;
  /** Null for a 2xx. It is safe to show, as it quotes neither the URL nor the receiver. */
  readonly error: string | null;
  /** The wait that a refusal asked for with Retry-After. */
  readonly retryAfterMs?: number;
}

/** Random, so that it shows nothing of the log's numbers, and is not used again after a restore. */
export const newMessageId = (): string => `msg_${randomUUID().replaceAll("-", "")}`;

function answerWith({ statusCode: status = 0, headers }: http.IncomingMessage): Answer {
  if (status >= 200 && status < 300) return { status, error: null };
  const note = status >= 300 && status < 400 ? ", and redirects are not followed" : "";
  return {
    status,
    error: `The receiver answered ${status}${note}.`,
    retryAfterMs: retryAfterMs(headers["retry-after"]),
  };
}

/** Only the code is quoted, as an error's message may hold part of the URL. */
function failureWith({ code = "no code" }: NodeJS.ErrnoException): Answer {
  const error = /CERT|^UNABLE_TO_VERIFY/.test(code)
    ? `The receiver's certificate was refused (${code}). Check its name and dates, or trust its issuer with NODE_EXTRA_CA_CERTS.`
    : `The request failed (${code}).`;
  return { status: null, error };
}

/** Reads the body to its end, or closes the connection if it is too long or too slow. */
async function discardBody(response: http.IncomingMessage): Promise<void> {
  let bytes = 0;
  response.on("data", ({ length }: Buffer) => {
    if ((bytes += length) > MAX_BODY_BYTES) response.destroy();
  });
  await withTimeout(finished(response), BODY_TIMEOUT_MS, () => response.destroy()).catch(() => undefined);
}

export class Receiver {
  private readonly transport: typeof http | typeof https;
  private readonly agent: http.Agent;

  constructor(private readonly settings: WebhookSettings) {
    this.transport = settings.url.protocol === "https:" ? https : http;
    this.agent = new this.transport.Agent({ keepAlive: true });
  }

  /** Makes one attempt, and never rejects. The signal cuts it short. */
  async send({ id, type, timestamp, data }: Message, signal?: AbortSignal): Promise<Answer> {
    const body = Buffer.from(JSON.stringify({ type, timestamp, data }));
    const options = { method: "POST", headers: this.headers(id, body), agent: this.agent, signal };
    let request: http.ClientRequest;
    const post = async (): Promise<http.IncomingMessage> => {
      request = this.transport.request(this.settings.url, options).end(body);
      // An error after the status has come changes nothing.
      request.on("error", () => undefined);
      return ((await once(request, "response")) as [http.IncomingMessage])[0];
    };
    // The receiver may have closed a connection that was kept open, which is no failure of its own.
    const wasStale = ({ code }: NodeJS.ErrnoException): boolean =>
      request.reusedSocket && (code === "ECONNRESET" || code === "EPIPE");
    const answer = withRetries(post, (error) => (wasStale(error as Error) ? 0 : false));
    try {
      const response = await withTimeout(
        answer,
        ANSWER_TIMEOUT_MS,
        () => void request.destroy(new Error(TOO_LATE)),
      );
      if (!response) return { status: null, error: TOO_LATE };
      await discardBody(response);
      return answerWith(response);
    } catch (error) {
      return failureWith(error as Error);
    }
  }

  close(): void {
    this.agent.destroy();
  }

  private headers(id: string, body: Buffer): http.OutgoingHttpHeaders {
    // The system's clock and never an injected one, since the receiver compares it with its own.
    const seconds = Math.floor(Date.now() / 1000);
    const sign = (key: Buffer): string =>
      `v1,${createHmac("sha256", key).update(`${id}.${seconds}.`).update(body).digest("base64")}`;
    return {
      "content-type": "application/json",
      "content-length": body.length,
      "user-agent": "Plaudit",
      "webhook-id": id,
      "webhook-timestamp": seconds,
      "webhook-signature": this.settings.keys.map(sign).join(" "),
    };
  }
}
