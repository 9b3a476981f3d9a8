/** The other end of a webhook: it is sent signed requests, as the Standard Webhooks specification describes. */
import { createHmac, randomUUID } from "node:crypto";
import http from "node:http";
import https from "node:https";
import type { WebhookSettings } from "../config/webhook-settings.js";
import { retryAfterMs } from "../domain/retry-after.js";

export const ANSWER_TIMEOUT_MS = 15_000;
/** Only the status counts. The body is read so that the connection can be used again, and only within these. */
const MAX_BODY_BYTES = 64 * 1024;
const BODY_TIMEOUT_MS = 250;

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
function failureWith(code: string): Answer {
  const error = /CERT|^UNABLE_TO_VERIFY/.test(code)
    ? `The receiver's certificate was refused (${code}). Check its name and dates, or trust its issuer with NODE_EXTRA_CA_CERTS.`
    : `The request failed (${code}).`;
  return { status: null, error };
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
    const deadline = performance.now() + ANSWER_TIMEOUT_MS;
    for (;;) {
      const answer = await this.post(options, body, deadline);
      if (answer !== "stale") return answer;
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

  /** "stale" says that the receiver had closed a connection that was kept open, which is no failure of its own. */
  private post(options: http.RequestOptions, body: Buffer, deadline: number): Promise<Answer | "stale"> {
    return new Promise((resolve) => {
      const request = this.transport.request(this.settings.url, options);
      let outcome: Answer | "stale" | undefined;
      let timer = setTimeout(
        () => {
          outcome ??= {
            status: null,
            error: `The receiver did not answer within ${ANSWER_TIMEOUT_MS / 1000} s.`,
          };
          request.destroy();
        },
        Math.max(0, Math.ceil(deadline - performance.now())),
      );

      request.on("response", (response) => {
        outcome ??= answerWith(response);
        clearTimeout(timer);
        timer = setTimeout(() => request.destroy(), BODY_TIMEOUT_MS);
        let bytes = 0;
        response.on("data", ({ length }: Buffer) => {
          if ((bytes += length) > MAX_BODY_BYTES) request.destroy();
        });
      });
      request.on("error", ({ code = "no code" }: NodeJS.ErrnoException) => {
        const isStale = request.reusedSocket && (code === "ECONNRESET" || code === "EPIPE");
        outcome ??= isStale ? "stale" : failureWith(code);
      });
      request.on("close", () => {
        clearTimeout(timer);
        resolve(outcome ?? { status: null, error: "The receiver closed the connection." });
      });
      request.end(body);
    });
  }
}
