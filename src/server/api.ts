/** Puts the server's parts together, ready for any Node HTTP server, and takes them down in order. */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { NOT_WANTED } from "../fairness/request-scope.js";
import { Executor } from "../graphql/execution/executor.js";
import { Refusals } from "../graphql/execution/refusals.js";
import type { Tenants } from "../tenants/tenants.js";
import type { ApolloPlugin } from "./apollo-plugin.js";
import { Apollo } from "./apollo.js";
import { HttpConnections } from "./http/connections.js";
import { GraphqlHttp } from "./http/graphql-http.js";
import { GraphqlSockets } from "./websocket/graphql-sockets.js";
import type { Identify } from "./auth/identify.js";
import { InFlight } from "./in-flight.js";
import { Metrics } from "./metrics.js";
import { Peers } from "./peers.js";
import { Routes, sendNotFound, splitUrl, type Exchange, type Route } from "./http/routes.js";
import { Pages } from "./http/pages.js";
import { sendJson, statusOf } from "./http/responses.js";
import { Sessions } from "./auth/sessions.js";
import { Upgrades } from "./websocket/upgrades.js";

const SHUTDOWN_TIMEOUT_MS = 8000;

export interface ApiOptions {
  readonly identify?: Identify;
  readonly apolloPlugins?: readonly ApolloPlugin[];
  /** The tenant whose demo page is served at the root. */
  readonly demoTenant?: string;
}

export class Api {
  readonly sessions: Sessions;
  private readonly refusals: Refusals;
  private readonly apollo: Apollo;
  private readonly upgrades: Upgrades;
  private readonly routes: Routes;
  private readonly pages: Pages;
  private readonly connections = new HttpConnections();
  private readonly inFlight = new InFlight();

  private constructor(tenants: Tenants, options: ApiOptions) {
    const { settings, logger } = tenants;
    const { inFlight } = this;
    // A host may identify callers by cookie, which a browser would send along for any site's page.
    const origins = settings.corsOrigins ?? (options.identify ? [] : null);
    const peers = new Peers(settings.trustProxy, origins?.includes("*") ? null : origins, logger);
    const metrics = new Metrics(tenants);
    const refusals = (this.refusals = new Refusals(logger, (code) => metrics.refusals.inc({ code })));
    const executor = new Executor(settings.limits, refusals);
    const sessions = (this.sessions = new Sessions(tenants, peers, options.identify));
    const apollo = (this.apollo = new Apollo(settings, executor, logger, options.apolloPlugins ?? []));
    const { demoTenant } = options;
    const pages = (this.pages = new Pages({ demoTenant: demoTenant ?? null }));
    const hostIdentifies = options.identify !== undefined;
    const cacheRules = { publicCacheSeconds: settings.publicCacheSeconds, hostIdentifies };
    const http = new GraphqlHttp({ apollo, sessions, refusals, limits: settings.limits, cacheRules });
    this.routes = new Routes({ http, sessions, metrics, inFlight, pages, hostIdentifies, demoTenant });
    const sockets = new GraphqlSockets({ apollo, executor, sessions, metrics, inFlight });
    this.upgrades = new Upgrades({ sockets, peers, limits: settings.limits, refusals, metrics, inFlight });
  }

  static async start(tenants: Tenants, options: ApiOptions = {}): Promise<Api> {
    const api = new Api(tenants, options);
    await api.apollo.start();
    tenants.keepMaintained();
    return api;
  }

  /** Answers the request if it is for one of Plaudit's routes. Otherwise it calls `next`, or answers 404. */
  readonly handle = (
    request: IncomingMessage,
    response: ServerResponse,
    nextOrParsed?: (() => void) | { body: unknown },
  ): void => {
    const [next, parsedBody] =
      typeof nextOrParsed === "function" ? [nextOrParsed] : [undefined, nextOrParsed?.body];
    const [path, search] = splitUrl(request.url);
    // Express and Connect keep the whole address there, when they take a prefix off.
    const { originalUrl = request.url } = request as { originalUrl?: string };
    const route = this.routes.find(request, path, next !== undefined && originalUrl === request.url);
    if (!route) return this.pages.sendAsset(request, response, path, next ?? (() => sendNotFound(response)));
    const connection = this.connections.accept(request, response);
    if (connection)
      void this.inFlight.track(this.answer(route, { request, response, search, connection, parsedBody }));
  };

  readonly upgrade = (request: IncomingMessage, stream: Duplex, head: Buffer): void =>
    this.upgrades.handle(request, stream, head);

  /** Lets accepted requests finish, then closes the sockets. The tenants are the caller's to close. */
  async close(): Promise<void> {
    await this.inFlight.drain(SHUTDOWN_TIMEOUT_MS);
    await this.upgrades.close();
    await this.apollo.stop();
  }

  private async answer(route: Route, exchange: Exchange): Promise<void> {
    const { response } = exchange;
    try {
      if (this.inFlight.closing) response.setHeader("connection", "close");
      await route(exchange);
    } catch (error) {
      if (error === NOT_WANTED) return;
      const errors = this.refusals.ofThrown(error);
      if (response.headersSent) response.destroy();
      else sendJson(response, statusOf(errors, error), { errors });
    }
  }
}
