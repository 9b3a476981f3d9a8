import { hasCode, PlauditClientError } from "./errors.js";
import { Guest } from "./guest.js";
import { post, type Endpoint } from "./http.js";
import { CLAIM_GUEST, READ_CURSOR, type Operation } from "./operations.js";
import type { ClientOptions } from "./types.js";

export type Token = string | null;

function endpointOf({ url, tenant, credentials }: ClientOptions): Endpoint {
  try {
    return { url: new URL(url, globalThis.document?.baseURI).href, tenant, credentials };
  } catch (cause) {
    const message = `The url ${JSON.stringify(url)} is not valid here. Outside a page it must be absolute.`;
    throw new PlauditClientError("BAD_USER_INPUT", message, { cause });
  }
}

/** Who the client is to the server: the application's user, or else this browser's guest, or else nobody. */
export class Session {
  /** Called when `watchToken` has changed. */
  onNewToken?: () => void;
  /** Set while the server refuses the user's token and the application has no better one. */
  expired: { readonly token: Token; readonly error: PlauditClientError } | undefined;
  private resolved: { readonly endpoint: Endpoint; readonly guest: Guest } | undefined;
  /** The application's last answer. Undefined until it has been asked. */
  private userToken: Token | undefined;
  /** False once there has been a user: as a guest they could react to everything a second time. */
  private mayBeGuest: boolean;
  private announced: Token | undefined;
  private asking: Promise<void> | undefined;
  private recovering: Promise<void> | undefined;

  constructor(private readonly options: ClientOptions) {
    this.mayBeGuest = options.guests !== false;
  }

  get endpoint(): Endpoint {
    return this.resolve().endpoint;
  }

  /** The token for watches. In place of an expired one it is null, so that public values stay live. */
  async watchToken(): Promise<Token> {
    await this.token();
    return this.currentForWatches;
  }

  /** Tries once more with a new token if the server refuses the first. */
  async request<Data, Variables>(query: Operation<Data, Variables>, variables: Variables): Promise<Data> {
    const token = await this.token();
    try {
      return await post(this.endpoint, token, query, variables);
    } catch (error) {
      if (!hasCode(error, "UNAUTHENTICATED")) throw error;
      if (this.current === token) await this.renew(token);
      if (this.current === token) throw error;
      return post(this.endpoint, this.current, query, variables);
    }
  }

  /** Gets a token to react with: the user's if they have signed in by now, or else a guest's, if any. */
  async prepareToReact(): Promise<void> {
    if (!this.userToken) await this.renew(null);
  }

  /**
   * For a watch that was refused: renews the token, or else goes on without one. Rejects if neither can help. The
   * socket and the poller may be refused together, and share one attempt.
   */
  recover(refused: Token): Promise<void> {
    if (refused !== this.currentForWatches) return Promise.resolve();
    return (this.recovering ??= this.request(READ_CURSOR, {})
      .then(
        () => undefined,
        (error: PlauditClientError) => {
          if (error.code !== "UNAUTHENTICATED" || refused === null) throw error;
          this.expired = { token: this.current, error };
          console.warn("Plaudit refused the token, and shows only what is public:", error.message);
          this.announce();
        },
      )
      .finally(() => (this.recovering = undefined)));
  }

  /** Has the watches try an expired token again, which asks the application for a new one. */
  retryExpired(): void {
    this.expired = undefined;
    this.announce();
  }

  /** Follows the guest that another window makes or claims. A claim means that the visitor has signed in. */
  followOtherWindows(signal: AbortSignal): void {
    this.guest.onChange(() => {
      if (!this.userToken) this.askApplication().catch(() => this.announce());
    }, signal);
  }

  async claimGuest(): Promise<boolean> {
    const token = this.guest.stored;
    if (token === null) return false;
    await this.askApplication();
    try {
      // Without a user's token, the server may know the account by a cookie.
      if (this.userToken) await this.request(CLAIM_GUEST, { token });
      else await post(this.endpoint, null, CLAIM_GUEST, { token });
    } catch (error) {
      if (!this.userToken || !hasCode(error, "UNAUTHENTICATED")) throw error;
      // Either token may have been refused. This throws if it was the user's.
      await this.request(READ_CURSOR, {});
      return false;
    }
    this.guest.forget();
    return true;
  }

  private get guest(): Guest {
    return this.resolve().guest;
  }

  private get current(): Token {
    return this.userToken ?? (this.mayBeGuest ? this.guest.token : null);
  }

  private get currentForWatches(): Token {
    return this.expired ? null : this.current;
  }

  /** Left until first use, so that a server can render a page whose client has a relative address. */
  private resolve(): { endpoint: Endpoint; guest: Guest } {
    if (this.resolved) return this.resolved;
    const endpoint = endpointOf(this.options);
    return (this.resolved = { endpoint, guest: new Guest(endpoint) });
  }

  private async token(): Promise<Token> {
    if (this.userToken === undefined) await this.askApplication();
    else this.announce();
    return this.current;
  }

  private async renew(refused: Token): Promise<void> {
    await this.askApplication();
    if (this.mayBeGuest) await this.guest.replace(refused).finally(() => this.announce());
  }

  /** However many requests want a token at once, the application is asked once. */
  private askApplication(): Promise<void> {
    const { token } = this.options;
    return (this.asking ??= Promise.resolve()
      .then(() => (typeof token === "function" ? token() : token))
      .then(
        (answer) => {
          this.userToken = answer || null;
          if (answer) this.mayBeGuest = false;
          this.announce();
        },
        (cause: unknown) => {
          throw new PlauditClientError("OFFLINE", "The token function failed.", { cause });
        },
      )
      .finally(() => (this.asking = undefined)));
  }

  private announce(): void {
    if (this.userToken === undefined) return;
    if (this.expired?.token !== this.current) this.expired = undefined;
    const before = this.announced;
    this.announced = this.currentForWatches;
    if (before !== undefined && before !== this.announced) this.onNewToken?.();
  }
}
