import { Guest } from "../client/guest.js";
import { exampleQueries } from "./examples.js";
import { createFetcher } from "./fetcher.js";

/** From assets/graphiql.js. The options are GraphiQL's own properties. */
declare const YogaGraphiQL: { renderYogaGraphiQL(root: Element | null, options: object): void };

const { demoTenant } = JSON.parse(document.getElementById("page-config")?.textContent ?? "{}") as {
  demoTenant: string | null;
};
const url = location.origin + location.pathname;
let guestToken: Promise<string | null> | undefined;

/** A run in the demo's tenant with no token of its own is made as a guest. */
async function addGuestToken(headers: Headers): Promise<void> {
  if (headers.get("x-tenant") !== demoTenant || demoTenant === null || headers.has("authorization")) return;
  const token = await (guestToken ??= new Guest({ url, tenant: demoTenant }).create());
  if (token) headers.set("authorization", `Bearer ${token}`);
}

Object.assign(self, {
  MonacoEnvironment: {
    getWorker: (_id: string, label: string) =>
      new Worker(`assets/graphiql-worker-${["json", "graphql"].includes(label) ? label : "editor"}.js`),
  },
});

const headers = demoTenant === null ? undefined : JSON.stringify({ "X-Tenant": demoTenant }, null, 2);

YogaGraphiQL.renderYogaGraphiQL(document.getElementById("root"), {
  title: "Plaudit",
  logo: '<img src="assets/icon.svg" alt="" width="28" height="28">',
  fetcher: createFetcher(url, addGuestToken),
  defaultTabs: exampleQueries(demoTenant !== null).map((query) => ({ query, headers })),
  defaultHeaders: headers,
  defaultEditorToolsVisibility: "headers",
  // The headers may hold the admin key, which has no place in localStorage.
  shouldPersistHeaders: false,
  // In place of the default, which copies every edit into the address bar.
  onEditQuery: () => undefined,
});
