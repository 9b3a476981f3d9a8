/** The view and its parameters. They stand after the `#`, which is never sent to a server. */

export type Params = Readonly<Record<string, string | undefined>>;

export function currentAddress(): { view: string; params: Params } {
  const [, view = "", search = ""] = /^#\/?([^?]*)\??(.*)/s.exec(location.hash) ?? [];
  return { view, params: Object.fromEntries(new URLSearchParams(search)) };
}

/** A link keeps the tenant, so that one opened in another window signs in to the same. */
export function link(view: string, params: Readonly<Record<string, string | null | undefined>> = {}): string {
  const entries = Object.entries({ tenant: currentAddress().params.tenant, ...params });
  const search = new URLSearchParams(entries.filter((entry): entry is [string, string] => Boolean(entry[1])));
  return `#/${view}${search.size > 0 ? `?${search}` : ""}`;
}

function linkWith(changes: Params): string {
  const { view, params } = currentAddress();
  return link(view, { ...params, ...changes });
}

/** Changes some of this view's parameters, as a step that Back undoes. */
export function changeParams(changes: Params): void {
  location.hash = linkWith(changes);
}

/** Like `changeParams`, but adds no step to the history. */
export function replaceParams(changes: Params): void {
  location.replace(linkWith(changes));
}

/** Writes the defaults that a view took from the data into the address, so that a copied link shows the same. */
export function pinDefaults(params: Params, defaults: Params): void {
  const isMissing = Object.entries(defaults).some(([name, value]) => value && !params[name]);
  // An answer can arrive for a view that the user has just left.
  const isCurrent = JSON.stringify(params) === JSON.stringify(currentAddress().params);
  if (isMissing && isCurrent) replaceParams({ ...defaults, ...params });
}
