/** One staff member's session in one tenant. It sends a `change` event whenever the page should render again. */
import { hasCode } from "../client/errors.js";
import { createClient, PlauditClientError, type PlauditClient } from "../client/index.js";
import type { Operation } from "../client/operations.js";
import { STAFF, TYPE_SIZES } from "./operations.js";
import { Refresher } from "./refresher.js";
import type { StaffQuery } from "./schema-types.js";
import { StoredRecord } from "./storage.js";

const NOTICE_MS = 8000;
const TYPE_NAMES_CACHE_MS = 60_000;

/** A key, and whose it was when they signed in. */
interface Login extends StaffQuery {
  readonly key: string;
}

/** By tenant. They last as long as the browser's tab. */
const logins = new StoredRecord<Login>("sessionStorage", "logins");

function clientFor(key: string, tenant: string): PlauditClient {
  return createClient({ url: "graphql", tenant: tenant || undefined, token: key, guests: false });
}

async function checkKey(key: string, tenant: string): Promise<Login> {
  const refusal = new Error(
    "That is not an admin's or a moderator's key of this tenant. A metrics key or a user's token cannot sign in.",
  );
  // `fetch` throws on a header with such a character, which would be reported as a lost connection.
  if (/[^ -\xff]/.test(key)) throw refusal;
  const client = clientFor(key, tenant);
  try {
    const staff = await client.request<StaffQuery>(STAFF);
    if (staff.staffRole === null) throw refusal;
    return { ...staff, key };
  } catch (error) {
    throw hasCode(error, "UNAUTHENTICATED") ? refusal : error;
  } finally {
    client.close();
  }
}

export class Api extends EventTarget {
  /** Both are replaced when a new key is given. */
  client!: PlauditClient;
  login!: Login;
  /** The server no longer takes the key. A `key-refused` event says when this begins. */
  isKeyRefused = false;
  /** Subscriptions have no socket at present. */
  isSocketDown = false;
  /** What the last change did. */
  notice = "";
  private readonly lifetime = new AbortController();
  /** Aborted when the session is closed. */
  readonly signal = this.lifetime.signal;
  readonly refresher = new Refresher(() => this.emit("change"), this.signal);
  private noticeTimer: ReturnType<typeof setTimeout> | undefined;
  private types: { readonly names: string[]; readonly until: number } | undefined;

  private constructor(
    login: Login,
    readonly tenant: string,
  ) {
    super();
    this.connect(login);
  }

  /** Decides only what is offered. The server enforces the role. */
  get isAdmin(): boolean {
    return this.login.staffRole === "ADMIN";
  }

  /** Rejects unless the key is an admin's or a moderator's in that tenant. */
  static async signIn(key: string, tenant: string): Promise<Api> {
    return new Api(await checkKey(key, tenant), tenant);
  }

  /** The session that this tab has signed in to before, if any. */
  static resume(tenant: string): Api | undefined {
    const login = logins.get(tenant);
    return login && new Api(login, tenant);
  }

  /** Goes on with another key, keeping what is on screen. */
  async replaceKey(key: string): Promise<void> {
    const login = await checkKey(key, this.tenant);
    this.client.close();
    this.connect(login);
    this.refresher.refresh();
  }

  close(): void {
    this.lifetime.abort();
    this.client.close();
  }

  /** Also forgets the keys of other tenants. */
  signOut(): void {
    logins.clear();
    this.close();
  }

  async request<Data, Variables>(
    operation: Operation<Data, Variables>,
    variables: NoInfer<Variables>,
  ): Promise<Data> {
    const { client } = this;
    if (this.isKeyRefused) throw new PlauditClientError("UNAUTHENTICATED", "The key no longer works.");
    try {
      return await client.request<Data>(operation, variables as Record<string, unknown>);
    } catch (error) {
      if (client === this.client) this.noteRefusedKey(error);
      throw error;
    }
  }

  /** Has the page ask for a new key, if that is what the error calls for. */
  noteRefusedKey(error: unknown): void {
    if (this.isKeyRefused || !hasCode(error, "UNAUTHENTICATED")) return;
    this.isKeyRefused = true;
    this.emit("key-refused");
  }

  notify(notice: string): void {
    this.notice = notice;
    clearTimeout(this.noticeTimer);
    if (notice) this.noticeTimer = setTimeout(() => this.notify(""), NOTICE_MS);
    this.emit("change");
  }

  /** The 50 largest reactant types. Counting them reads every reactant, so the answer is cached. */
  async typeNames(): Promise<string[]> {
    if (this.types && this.types.until > Date.now()) return this.types.names;
    const { page } = await this.request(TYPE_SIZES, {});
    const names = page.nodes.flatMap(({ name }) => name ?? []);
    if (names.length > 0) this.types = { names, until: Date.now() + TYPE_NAMES_CACHE_MS };
    return names;
  }

  private connect(login: Login): void {
    logins.set(this.tenant, login);
    this.login = login;
    this.isKeyRefused = false;
    this.client = clientFor(login.key, this.tenant);
    this.client.watchStatus((status) => {
      this.isSocketDown = !["idle", "connecting", "online"].includes(status);
      this.emit("change");
    });
  }

  private emit(type: "change" | "key-refused"): void {
    this.dispatchEvent(new Event(type));
  }
}
