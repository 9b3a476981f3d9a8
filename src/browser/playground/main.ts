import { READ_CURSOR } from "../client/operations.js";
import { Session } from "../client/session.js";
import { exampleQueries } from "./examples.js";
import { createFetcher } from "./fetcher.js";
import { keepTabsReadable } from "./tabs.js";

/** From assets/graphiql.js. The options are GraphiQL's own properties. */
declare const YogaGraphiQL: { renderYogaGraphiQL(root: Element | null, options: object): void };
/** GraphiQL's editor, which `globalAPI` below makes a global. */
declare const monaco: { editor: { setTheme(name: string): void } };

const { demoTenant } = JSON.parse(document.getElementById("page-config")?.textContent ?? "{}") as {
  demoTenant: string | null;
};
const url = location.origin + location.pathname;
// The demo's boards use the same guest, so they mark what is done here as the visitor's own.
const session = new Session({ url, tenant: demoTenant ?? undefined });

/** A run in the demo's tenant with no token of its own is made as a guest. */
async function addGuestToken(headers: Headers): Promise<void> {
  if (headers.get("x-tenant") !== demoTenant || demoTenant === null || headers.has("authorization")) return;
  await session.prepareToReact();
  // This request replaces a stored guest that the server no longer takes.
  await session.request(READ_CURSOR, {});
  headers.set("authorization", `Bearer ${await session.watchToken()}`);
}

Object.assign(self, {
  MonacoEnvironment: {
    globalAPI: true,
    getWorker: (_id: string, label: string) =>
      new Worker(`assets/graphiql-worker-${["json", "graphql"].includes(label) ? label : "editor"}.js`),
  },
});

// GraphiQL's page follows the system's colour scheme, but its editors keep the one that they started with.
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", ({ matches: dark }) => {
  const themeWasChosen = document.body.matches(".graphiql-light, .graphiql-dark");
  if (!themeWasChosen) monaco.editor.setTheme(dark ? "graphiql-DARK" : "graphiql-LIGHT");
});

const headers = demoTenant === null ? undefined : JSON.stringify({ "X-Tenant": demoTenant }, null, 2);
const queries = exampleQueries(demoTenant !== null);

const options = {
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
};

keepTabsReadable(document.body);
addEventListener("DOMContentLoaded", () =>
  YogaGraphiQL.renderYogaGraphiQL(document.getElementById("root"), options),
);
