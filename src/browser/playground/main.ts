import { post } from "../client/http.js";
import { CREATE_GUEST } from "../client/operations.js";
import { exampleQueries } from "./examples.js";
import { createFetcher } from "./fetcher.js";
import { keepTabsReadable } from "./tabs.js";

/** From assets/graphiql.js. The options are GraphiQL's own properties. */
declare const YogaGraphiQL: { renderYogaGraphiQL(root: Element | null, options: object): void };

const { demoTenant } = JSON.parse(document.getElementById("page-config")?.textContent ?? "{}") as {
  demoTenant: string | null;
};
const url = location.origin + location.pathname;
let guestToken: string | undefined;

/** A run in the demo's tenant with no token of its own is made as a guest. */
async function addGuestToken(headers: Headers): Promise<void> {
  if (headers.get("x-tenant") !== demoTenant || demoTenant === null || headers.has("authorization")) return;
  guestToken ??= (await post({ url, tenant: demoTenant }, null, CREATE_GUEST, {})).createGuestToken.token;
  headers.set("authorization", `Bearer ${guestToken}`);
}

Object.assign(self, {
  MonacoEnvironment: {
    getWorker: (_id: string, label: string) =>
      new Worker(`assets/graphiql-worker-${["json", "graphql"].includes(label) ? label : "editor"}.js`),
  },
});

const headers = demoTenant === null ? undefined : JSON.stringify({ "X-Tenant": demoTenant }, null, 2);
const queries = exampleQueries(demoTenant !== null);

keepTabsReadable(document.body);
YogaGraphiQL.renderYogaGraphiQL(document.getElementById("root"), {
  title: "Plaudit",
  logo: '<img src="assets/icon.svg" alt="" width="28" height="28">',
  fetcher: createFetcher(url, addGuestToken),
  defaultTabs: queries.map((query) => ({ query, headers })),
  // GraphiQL saves the query at its first edit. Without one, it would add an empty tab at the next visit.
  query: localStorage.getItem("graphiql:query") ?? queries[0],
  defaultHeaders: headers,
  defaultEditorToolsVisibility: "headers",
  // The headers may hold the admin key, which has no place in localStorage.
  shouldPersistHeaders: false,
  // In place of the default, which copies every edit into the address bar.
  onEditQuery: () => undefined,
});
