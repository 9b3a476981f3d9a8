import type { IncomingMessage, Server } from "node:http";
import type { Duplex } from "node:stream";
import type { PlauditConfig } from "../config/config.js";
import { checkSecrets } from "../config/secrets.js";
import { checkAutoRegisterChosen, resolveSettings } from "../config/settings.js";
import { Api } from "../server/api.js";
import { splitUrl } from "../server/http/routes.js";
import { createLogger } from "../tenants/logging.js";
import { Tenants } from "../tenants/tenants.js";
import { servicesOf } from "./services.js";
import type { Plaudit, PlauditOptions, Services } from "./types.js";

/** The path that each of Plaudit's upgrade listeners serves. Several instances may share one server. */
const socketPaths = new WeakMap<object, string>();

/** Whether no listener will take an upgrade at this path. One of the host's own might take any. */
function isUnserved(server: Server, path: string): boolean {
  return server
    .listeners("upgrade")
    .every((listener) => socketPaths.has(listener) && socketPaths.get(listener) !== path);
}

/**
 * Opens the stores, migrating them if `autoMigrate` allows, and listens on no port. It reads no configuration file
 * and, besides NODE_ENV, no environment variable.
 */
export async function createPlaudit(
  config: PlauditConfig = {},
  options: PlauditOptions = {},
): Promise<Plaudit> {
  const settings = resolveSettings(config);
  checkSecrets(settings);
  checkAutoRegisterChosen(settings);
  const { identify, apolloPlugins, clock, migrate, logger = createLogger(settings) } = options;
  const tenants = await Tenants.open(settings, { logger, clock, migrate });
  const closeAndThrow = async (error: unknown): Promise<never> => {
    await tenants.close();
    throw error;
  };
  await tenants.startWebhooks().catch(closeAndThrow);
  const api = await Api.start(tenants, { identify, apolloPlugins }).catch(closeAndThrow);
  const services = (name?: string): Services => {
    const tenant = tenants.get(name);
    return servicesOf(tenant, api.sessions.tokensOf(tenant), settings.limits);
  };
  const detachers: (() => void)[] = [];
  let closing: Promise<void> | undefined;

  return {
    ...services(),
    tenant: services,
    handler: api.handle,
    handleUpgrade: api.upgrade,
    attachSockets(server, path = "/graphql") {
      const onUpgrade = (request: IncomingMessage, stream: Duplex, head: Buffer): void => {
        const [asked] = splitUrl(request.url);
        if (asked === path) api.upgrade(request, stream, head);
        // Node leaves an upgrade open once anybody listens for one.
        else if (isUnserved(server, asked)) stream.destroy();
      };
      socketPaths.set(onUpgrade, path);
      server.on("upgrade", onUpgrade);
      detachers.push(() => server.off("upgrade", onUpgrade));
    },
    close: () =>
      (closing ??= (async () => {
        await api.close();
        for (const detach of detachers) detach();
        await tenants.close();
      })()),
  };
}
