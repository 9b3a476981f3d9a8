/** Where the console is. All of it stands after the `#`, which is never sent to a server. */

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

/** Changes some of this view's parameters. */
export function adjust(changes: Params): void {
  const { view, params } = currentAddress();
  location.replace(link(view, { ...params, ...changes }));
}
