import { hasCode } from "./errors.js";
import { post, type Endpoint } from "./http.js";
import { CREATE_GUEST, READ_CURSOR } from "./operations.js";

/** This visitor's guest token: in localStorage, which tabs share, or in memory where there is none to use. */
export class Guest {
  private readonly storageKey: string;
  private unsaved: string | null = null;

  constructor(private readonly endpoint: Endpoint) {
    this.storageKey = `plaudit-guest ${endpoint.url} ${endpoint.tenant ?? ""}`;
  }

  get token(): string | null {
    try {
      return this.unsaved ?? window.localStorage.getItem(this.storageKey);
    } catch {
      return null;
    }
  }

  set token(token: string | null) {
    this.unsaved = null;
    try {
      if (token === null) window.localStorage.removeItem(this.storageKey);
      else window.localStorage.setItem(this.storageKey, token);
    } catch {
      this.unsaved = token;
    }
  }

  /** The token, unless the server no longer takes it: then it is forgotten. */
  async checkedToken(): Promise<string | null> {
    try {
      if (this.token !== null) await post(this.endpoint, this.token, READ_CURSOR, {});
    } catch (error) {
      if (!hasCode(error, "UNAUTHENTICATED")) throw error;
      this.token = null;
    }
    return this.token;
  }

  /** A new guest's token, or null where the server takes no guests. */
  async create(): Promise<string | null> {
    try {
      return (this.token = (await post(this.endpoint, null, CREATE_GUEST, {})).createGuestToken.token);
    } catch (error) {
      if (hasCode(error, "FORBIDDEN", "UNAUTHENTICATED")) return null;
      throw error;
    }
  }
}
