/** Plaudit's routes and sockets, ready to put on any Node HTTP server. */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { PlauditError } from "../domain/errors.js";
import { ANONYMOUS, requireAdmin } from "../graphql/access.js";
import { Pipeline } from "../graphql/execution/pipeline.js";
import { Refusals } from "../graphql/execution/refusals.js";
import type { Tenants } from "../tenants/tenants.js";
import { GraphqlHttp } from "./http/graphql-http.js";
import { GraphqlSockets } from "./websocket/graphql-sockets.js";
import type { Identify } from "./auth/identify.js";
import { InFlight } from "./in-flight.js";
import { Metrics } from "./metrics.js";
import { Pages } from "./http/pages.js";
import { Peers } from "./peers.js";
import { send, sendJson, sendRefusal } from "./http/responses.js";
import { bearerToken, Sessions } from "./auth/sessions.js";
import { Upgrades } from "./websocket/upgrades.js";

const READY_PATIENCE_MS = 2000;
const SHUTDOWN_PATIENCE_MS = 8000;

export interface ApiOptions {
  readonly identify?: Identify;
  /** The tenant whose demo page is served at the root. */
  readonly demoTenant?: string;
}

type Route = (request: IncomingMessage, response: ServerResponse, search: string) => Promise<void> | void;

export function splitUrl(url = ""): [path: string, search: string] {
  const mark = url.indexOf("?");
  return mark < 0 ? [url, ""] : [url.slice(0, mark), url.slice(mark)];
}

export class Api {
  readonly sessions: Sessions;
  private readonly metrics: Metrics;
  private readonly refusals: Refusals;
  private readonly http: GraphqlHttp;
  private readonly upgrades: Upgrades;
  private readonly pages: Pages;
  private readonly inFlight = new InFlight();

  private constructor(
    private readonly tenants: Tenants,
    private readonly options: ApiOptions,
  ) {
    const { settings, logger } = tenants;
    const { inFlight } = this;
    // A host may identify callers by cookie, which a browser would send along for any site's page.
    const origins = settings.corsOrigins ?? (options.identify ? [] : null);
    const peers = new Peers(settings.trustProxy, origins?.includes("*") ? null : origins);
    const metrics = (this.metrics = new Metrics(tenants));
    const refusals = (this.refusals = new Refusals(logger, (code) => metrics.refusals.inc({ code })));
    const pipeline = new Pipeline(settings, refusals);
    this.sessions = new Sessions(tenants, peers, options.identify);
    this.http = new GraphqlHttp(pipeline, this.sessions);
    this.pages = new Pages({ demoTenant: options.demoTenant ?? null });
    const sockets = new GraphqlSockets(pipeline, this.sessions, metrics, inFlight);
    this.upgrades = new Upgrades({ sockets, peers, limits: settings.limits, refusals, metrics, inFlight });
  }

  static async start(tenants: Tenants, options: ApiOptions = {}): Promise<Api> {
    const api = new Api(tenants, options);
    await api.http.start();
    if (tenants.settings.production && tenants.settings.autoRegister === undefined) {
      const advice = "Set it to false, to a list of reactant types, or to true to keep it so.";
      tenants.logger.warn(
        {},
        `autoRegister is not set, so any user can put a key of their own into a ranking. ${advice}`,
      );
    }
    tenants.keepMaintained();
    return api;
  }

  /** Answers the request if it is for one of Plaudit's routes. Otherwise it calls `next`, or answers 404. */
  readonly handle = (request: IncomingMessage, response: ServerResponse, next?: () => void): void => {
    const [path, search] = splitUrl(request.url);
    const route = path === "/graphql" ? this.graphql : this.plainRoute(request, path);
    if (!route && next) return next();
    void this.inFlight.track(this.answer(route ?? notFound, request, response, search));
  };

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.upgrades.handle(request, stream, head);
  }

  /** Lets accepted requests finish, then closes the sockets. The tenants are the caller's to close. */
  async close(): Promise<void> {
    await this.inFlight.drain(SHUTDOWN_PATIENCE_MS);
    await this.upgrades.close();
    await this.http.stop();
  }

  private async answer(route: Route, ...[request, response, search]: Parameters<Route>): Promise<void> {
    try {
      if (this.inFlight.closing) response.setHeader("connection", "close");
      await route(request, response, search);
    } catch (error) {
      const errors = this.refusals.ofThrown(error);
      if (response.headersSent) response.destroy();
      else sendRefusal(response, errors);
    }
  }

  private plainRoute({ method }: IncomingMessage, path: string): Route | undefined {
    if (method !== "GET" && method !== "HEAD") return undefined;
    if (path === "/healthz") return (_request, response) => sendJson(response, 200, { status: "ok" });
    if (path === "/readyz") return this.ready;
    if (path === "/metrics") return this.report;
    if (path === "/" && this.options.demoTenant)
      return (_request, response) => this.pages.send(response, "demo.html");
    const file = path === "/plaudit.js" ? "plaudit.js" : /^\/assets\/([^/]+)(?<!\.html)$/.exec(path)?.[1];
    if (!file || !this.pages.has(file)) return undefined;
    return (_request, response) =>
      this.pages.send(response.setHeader("access-control-allow-origin", "*"), file);
  }

  private readonly graphql: Route = (request, response, search) => {
    const { method, headers } = request;
    const { peers } = this.sessions;
    if (peers.origins) response.setHeader("vary", "origin");
    peers.checkOrigin(request);
    if (headers.origin)
      response.setHeader("access-control-allow-origin", peers.origins ? headers.origin : "*");
    if (method === "OPTIONS") {
      response
        .setHeader("access-control-allow-methods", "GET, POST")
        .setHeader("access-control-max-age", 7200);
      response.setHeader("access-control-allow-headers", headers["access-control-request-headers"] ?? "");
      return void response.writeHead(204).end();
    }
    this.inFlight.checkOpen();
    const wantsPage = method === "GET" && headers.accept?.includes("text/html");
    if (wantsPage && this.tenants.settings.playground) return this.pages.send(response, "playground.html");
    return this.http.handle(request, response, search);
  };

  private readonly ready: Route = async (_request, response) => {
    this.inFlight.checkOpen();
    let timer: NodeJS.Timeout | undefined;
    const silent = (): Error =>
      new PlauditError("UNAVAILABLE", "The database does not answer. Try again shortly.");
    await Promise.race([
      this.tenants.checkReady(),
      new Promise((_resolve, reject) => (timer = setTimeout(() => reject(silent()), READY_PATIENCE_MS))),
    ]).finally(() => clearTimeout(timer));
    sendJson(response, 200, { status: "ok" });
  };

  /** The figures span every tenant, so it takes the default tenant's admin key. */
  private readonly report: Route = async (request, response) => {
    const token = bearerToken(request.headers.authorization);
    requireAdmin(token ? await this.sessions.tokensOf(this.tenants.get()).identify(token) : ANONYMOUS);
    const { registry } = this.metrics;
    send(
      response.setHeader("cache-control", "no-store"),
      200,
      registry.contentType,
      await registry.metrics(),
    );
  };
}

const notFound: Route = (_request, response) =>
  send(
    response,
    404,
    "text/plain; charset=utf-8",
    "Not found. Plaudit's API and playground are at /graphql.\n",
  );
