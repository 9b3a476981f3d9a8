/** Which client an element talks through. Elements with the same settings share one, and so one socket. */
import { createClient, type ClientOptions, type PlauditClient } from "../client/index.js";

/** What an element's own attributes set, in place of the page's settings. */
export type Overrides = Partial<Record<"url" | "tenant" | "token", string>>;

const clients = new Map<string, PlauditClient>();
const listeners = new Set<() => void>();
let defaultUrl = "/graphql";
let pageOptions: Partial<ClientOptions> = {};

export function setDefaultUrl(url: string): void {
  defaultUrl = url;
}

export function clientFor({ url, tenant, token }: Overrides): PlauditClient {
  const id = JSON.stringify([url, tenant, token]);
  const client =
    clients.get(id) ??
    createClient({
      guests: pageOptions.guests,
      WebSocket: pageOptions.WebSocket,
      url: url ?? pageOptions.url ?? defaultUrl,
      // The page's token is never sent to a server that only an attribute names.
      tenant: tenant ?? (url ? undefined : pageOptions.tenant),
      token: token ?? (url ? undefined : pageOptions.token),
      credentials: url ? undefined : pageOptions.credentials,
    });
  clients.set(id, client);
  return client;
}

/**
 * Sets the server, tenant and token of every element on the page, now and later, and gives their client.
 * Each call replaces the one before and closes its client, so call it again when someone signs in or out.
 */
export function configure(options: Partial<ClientOptions>): PlauditClient {
  pageOptions = options;
  for (const client of clients.values()) client.close();
  clients.clear();
  for (const listener of listeners) listener();
  return clientFor({});
}

export function onConfigure(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
