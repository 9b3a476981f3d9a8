import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Settings } from "../config/settings.js";
import { SetupError } from "../domain/errors.js";
import type { Logger } from "../domain/logger.js";
import type { Clock } from "../domain/time.js";
import { Tenants } from "../tenants/tenants.js";
import { Api, type ApiOptions } from "./api.js";
import { splitUrl } from "./http/routes.js";

const BACKLOG = 4096;
/** Longer than the idle time of the usual load balancers, so that they close first. */
const KEEP_ALIVE_MS = 65_000;
const REQUEST_TIMEOUT_MS = 30_000;

export interface RunningServer {
  /** Such as http://127.0.0.1:4000 */
  readonly origin: string;
  readonly tenants: Tenants;
  readonly api: Api;
  /** Finishes accepted requests, closes sockets so that clients reconnect, then closes the databases. */
  close(): Promise<void>;
}

/** Opens every tenant and serves them on a port of their own. */
export async function listen(
  settings: Settings,
  options: ApiOptions & { logger: Logger; clock?: Clock; prepare?: (tenants: Tenants) => Promise<void> },
): Promise<RunningServer> {
  const tenants = await Tenants.open(settings, options);
  const server = createServer({
    keepAliveTimeout: KEEP_ALIVE_MS,
    requestTimeout: REQUEST_TIMEOUT_MS,
    headersTimeout: REQUEST_TIMEOUT_MS,
  });
  let api: Api | undefined;
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= (async () => {
      server.close();
      await api?.close();
      server.closeAllConnections();
      await tenants.close();
    })());

  try {
    await options.prepare?.(tenants);
    await tenants.startWebhooks();
    const started = (api = await Api.start(tenants, options));
    server.on("request", started.handle).on("upgrade", (request, stream, head) => {
      if (splitUrl(request.url)[0] === "/graphql") started.upgrade(request, stream, head);
      else stream.destroy();
    });
    const { host, port } = settings;
    await once(server.listen({ host, port, backlog: BACKLOG }), "listening").catch(
      (error: NodeJS.ErrnoException) => {
        throw new SetupError(
          `Cannot listen on ${host}:${port} (${error.code}). Choose another with HOST and PORT.`,
        );
      },
    );
    server.on("error", (err) => options.logger.error({ err }, "Cannot accept a connection"));
    const shown =
      { "0.0.0.0": "127.0.0.1", "::": "[::1]" }[host] ?? (host.includes(":") ? `[${host}]` : host);
    return { origin: `http://${shown}:${(server.address() as AddressInfo).port}`, tenants, api, close };
  } catch (error) {
    await close();
    throw error;
  }
}
