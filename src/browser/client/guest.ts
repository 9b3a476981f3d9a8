import { hasCode, PlauditClientError } from "./errors.js";
import { post, type Endpoint } from "./http.js";
import { CREATE_GUEST } from "./operations.js";

/**
 * This visitor's guest token. It is read from localStorage at every use, so that all windows have the same one.
 * Where there is no storage, it is kept in memory.
 */
export class Guest {
  private readonly storageKey: string;
  private unsaved: string | null = null;
  /** A token that the server refused. It stays in storage, as the server may still let an account claim it. */
  private refused: string | null = null;
  private creating: Promise<void> | undefined;

  constructor(private readonly endpoint: Endpoint) {
    this.storageKey = `plaudit-guest ${endpoint.url} ${endpoint.tenant ?? ""}`;
  }

  get token(): string | null {
    const { stored } = this;
    return stored === this.refused ? null : stored;
  }

  /** Calls `listener` when any client, in this window or another, stores or removes the token. */
  onChange(listener: () => void, signal: AbortSignal): void {
    const onStorage = ({ key }: StorageEvent): void => {
      // The key is null when the whole storage is cleared.
      if (key === this.storageKey || key === null) listener();
    };
    addEventListener("storage", onStorage, { signal });
    addEventListener(this.storageKey, listener, { signal });
  }

  /** Makes a guest unless there is one other than `refused`. Where the server takes no guests, there stays none. */
  async replace(refused: string | null): Promise<void> {
    this.refused = refused ?? this.refused;
    if (this.token === null)
      await (this.creating ??= this.create().finally(() => (this.creating = undefined)));
  }

  forget(): void {
    this.store(null);
  }

  /** The token to claim, whether or not the server has refused it. */
  get stored(): string | null {
    try {
      return this.unsaved ?? window.localStorage.getItem(this.storageKey);
    } catch {
      return null;
    }
  }

  private store(token: string | null): void {
    this.unsaved = null;
    try {
      if (token === null) window.localStorage.removeItem(this.storageKey);
      else window.localStorage.setItem(this.storageKey, token);
      // The browser sends its "storage" event only to the other windows.
      dispatchEvent(new Event(this.storageKey));
    } catch {
      this.unsaved = token;
    }
  }

  private async create(): Promise<void> {
    try {
      const { createGuestToken } = await post(this.endpoint, null, CREATE_GUEST, {});
      // Another window may have made a guest meanwhile, and reacted as that one.
      if (this.token === null) this.store(createGuestToken.token);
    } catch (error) {
      if (hasCode(error, "FORBIDDEN", "UNAUTHENTICATED")) return;
      const { code, message, details } = error as PlauditClientError;
      throw new PlauditClientError(code, message, { cause: error, details: { ...details, newGuest: true } });
    }
  }
}
