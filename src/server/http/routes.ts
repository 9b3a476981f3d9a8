/** Which request goes where: GraphQL, the health and metrics routes, and the pages. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { PlauditError } from "../../domain/errors.js";
import { withTimeout } from "../../domain/waiting.js";
import { requireMetrics } from "../../graphql/permissions.js";
import { bearerToken, type Sessions } from "../auth/sessions.js";
import type { InFlight } from "../in-flight.js";
import type { Metrics } from "../metrics.js";
import type { HttpConnection } from "./connections.js";
import type { GraphqlHttp } from "./graphql-http.js";
import type { Pages } from "./pages.js";
import { send, sendJson } from "./responses.js";

const READY_TIMEOUT_MS = 2000;
/** A small store has loaded its rankings within this time, so it never says that it is not ready. */
const WARM_UP_WAIT_MS = 500;

/** The console holds a staff key, so it runs only its own script, talks only to this server, and is in no frame. */
const CONSOLE_HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    ...["script", "style", "img", "connect"].map((kind) => `${kind}-src 'self'`),
    ...["base-uri", "form-action", "frame-ancestors"].map((directive) => `${directive} 'none'`),
    "require-trusted-types-for 'script'",
    "trusted-types lit-html",
  ].join("; "),
  "x-frame-options": "DENY",
  "cross-origin-opener-policy": "same-origin",
  "referrer-policy": "no-referrer",
};

/** One request, and what is known of it before it is routed. */
export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly search: string;
  readonly connection: HttpConnection;
  /** The body, if the host application has read it and handed it over. */
  readonly parsedBody: unknown;
}

export type Route = (exchange: Exchange) => Promise<void> | void;

export function splitUrl(url = ""): [path: string, search: string] {
  const mark = url.indexOf("?");
  return mark < 0 ? [url, ""] : [url.slice(0, mark), url.slice(mark)];
}

export interface RouteParts {
  readonly http: GraphqlHttp;
  readonly sessions: Sessions;
  readonly metrics: Metrics;
  readonly inFlight: InFlight;
  readonly pages: Pages;
  /** Whether the host says who is calling, as it may by a cookie. */
  readonly hostIdentifies: boolean;
  /** The tenant whose demo page is served at the root. */
  readonly demoTenant: string | undefined;
}

export class Routes {
  constructor(private readonly parts: RouteParts) {}

  /** Undefined for a request that is not Plaudit's. `sharesRoot`: a host application has the other top-level paths. */
  find({ method }: IncomingMessage, path: string, sharesRoot: boolean): Route | undefined {
    if (path === "/graphql") return this.graphql;
    if (method !== "GET" && method !== "HEAD") return undefined;
    if (path === "/healthz") return ({ response }) => sendJson(response, 200, { status: "ok" });
    if (path === "/readyz") return this.ready;
    if (path === "/metrics") return this.report;
    if (/^\/console\/?$/.test(path) && (this.parts.sessions.tenants.settings.console ?? !sharesRoot))
      return this.console;
    if (path === "/" && this.parts.demoTenant)
      return ({ response }) => this.parts.pages.sendPage(response, "demo");
    return undefined;
  }

  private readonly graphql: Route = (exchange) => {
    const { request, response } = exchange;
    const { method, headers } = request;
    const { peers } = this.parts.sessions;
    if (method === "GET") response.appendHeader("vary", "accept, authorization, x-tenant, origin");
    else if (peers.origins) response.appendHeader("vary", "origin");
    peers.checkOrigin(request);
    if (headers.origin)
      response.setHeader("access-control-allow-origin", peers.origins ? headers.origin : "*");
    if (headers.origin && peers.origins && this.parts.hostIdentifies)
      response.setHeader("access-control-allow-credentials", "true");
    if (method === "OPTIONS") {
      response
        .setHeader("access-control-allow-methods", "GET, POST")
        .setHeader("access-control-max-age", 7200);
      response.setHeader("access-control-allow-headers", headers["access-control-request-headers"] ?? "");
      return void response.writeHead(204).end();
    }
    this.parts.inFlight.checkOpen();
    const wantsPage = method === "GET" && headers.accept?.includes("text/html");
    if (wantsPage && this.parts.sessions.tenants.settings.playground)
      return this.parts.pages.sendPage(response, "playground");
    return this.parts.http.handle(exchange);
  };

  private readonly console: Route = ({ request, response }) => {
    // The page names its files relative to itself, so that it works under any prefix.
    if (splitUrl(request.url)[0].endsWith("/"))
      return void response.writeHead(308, { location: "../console" }).end();
    for (const [name, value] of Object.entries(CONSOLE_HEADERS)) response.setHeader(name, value);
    return this.parts.pages.sendPage(response, "console");
  };

  private readonly ready: Route = async ({ response }) => {
    this.parts.inFlight.checkOpen();
    const { tenants } = this.parts.sessions;
    // This is part of every start, so it is not logged or counted as a refusal.
    if (!(await tenants.isWarm(WARM_UP_WAIT_MS)))
      return sendJson(response, 503, { status: "loading rankings" });
    await withTimeout(tenants.checkReady(), READY_TIMEOUT_MS, () => {
      throw new PlauditError("UNAVAILABLE", "The database does not answer. Try again shortly.");
    });
    sendJson(response, 200, { status: "ok" });
  };

  /** The figures span every tenant, so it takes the default tenant's keys. A key works whatever `identify` makes of it. */
  private readonly report: Route = async ({ request, response }) => {
    const { sessions } = this.parts;
    const { authorization } = request.headers;
    const holder = sessions.tokensOf(sessions.tenants.get()).keys.holderOf(bearerToken(authorization) ?? "");
    requireMetrics(holder ?? (await sessions.open(request, { authorization })).caller);
    const { registry } = this.parts.metrics;
    send(
      response.setHeader("cache-control", "no-store"),
      200,
      registry.contentType,
      await registry.metrics(),
    );
  };
}

export function sendNotFound(response: ServerResponse): void {
  send(
    response,
    404,
    "text/plain; charset=utf-8",
    "Not found. Plaudit's API and playground are at /graphql.\n",
  );
}
