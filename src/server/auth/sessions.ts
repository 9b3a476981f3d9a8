/** Turns a request's credentials into a session, the same way on both transports. */
import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { badInput, PlauditError, type ErrorCode } from "../../domain/errors.js";
import { DEFAULT_REACTER_TYPE, GUEST_TYPE, refId, type Ref } from "../../domain/refs.js";
import { HOUR_MS } from "../../domain/time.js";
import { Accounts, type Account } from "../../fairness/account.js";
import { ANONYMOUS, isAdmin, isStaff, type Caller } from "../../graphql/access.js";
import type { GuestToken, Session } from "../../graphql/context.js";
import type { Tenant } from "../../tenants/tenant.js";
import type { Tenants } from "../../tenants/tenants.js";
import { roleOf, type Identify, type Identity } from "./identify.js";
import { JwtVerifier } from "./jwt-verifier.js";
import type { Peers } from "../peers.js";
import { RateLimit } from "./rate-limits.js";
import { Tokens } from "./tokens.js";

const GUEST_LIFETIME_MS = 365 * 24 * HOUR_MS;

/** From the headers, or from a socket's connectionParams. */
export interface Credentials {
  readonly authorization?: unknown;
  readonly tenant?: unknown;
}

export function bearerToken(authorization: unknown): string | undefined {
  if (authorization === undefined || authorization === null || authorization === "") return undefined;
  const token = typeof authorization === "string" ? /^Bearer +(\S.*)$/is.exec(authorization)?.[1] : undefined;
  if (token) return token;
  throw new PlauditError("UNAUTHENTICATED", "The authorization must be `Bearer TOKEN`. Send that, or none.");
}

function guestsAreOff(code: ErrorCode): PlauditError {
  return new PlauditError(
    code,
    "Guests are turned off. Sign in. An operator turns them on with auth.guests.",
  );
}

/** A provider's anonymous sign-in is a guest too, but not one that an admin has issued. */
function isRefusedGuest({ guest, reacter }: Caller, { settings }: Tenant): boolean {
  const { guests } = settings.auth;
  return Boolean(guest) && (guests === "admin-issued" ? reacter?.type !== GUEST_TYPE : !guests);
}

export class Sessions {
  readonly writeLimit: RateLimit;
  readonly guestLimit: RateLimit;
  readonly accounts = new Accounts();
  private readonly tokens = new Map<Tenant, Tokens>();

  constructor(
    readonly tenants: Tenants,
    readonly peers: Peers,
    private readonly identify: Identify | undefined,
  ) {
    const { settings, clock, redis } = tenants;
    const { writesPerMinute, guestTokensPerHour } = settings.limits;
    this.writeLimit = new RateLimit("writesPerMinute", writesPerMinute, 60_000, clock, redis);
    this.guestLimit = new RateLimit("guestTokensPerHour", guestTokensPerHour, HOUR_MS, clock, redis);
    const verifier = new JwtVerifier(tenants.logger);
    for (const tenant of tenants.all)
      this.tokens.set(tenant, new Tokens(settings, tenant.settings, verifier));
  }

  tokensOf(tenant: Tenant): Tokens {
    const tokens = this.tokens.get(tenant);
    if (!tokens) throw new Error("The tenant belongs to another instance.");
    return tokens;
  }

  async open(request: IncomingMessage, credentials: Credentials): Promise<Session> {
    const name = credentials.tenant ?? "";
    if (typeof name !== "string")
      throw new PlauditError("UNKNOWN_TENANT", "The tenant must be given as a string.");
    const tenant = this.tenants.get(name || null);
    const tokens = this.tokensOf(tenant);
    const token = bearerToken(credentials.authorization);
    const identity = this.identify && (await this.identify(request, { tenant: tenant.settings.name, token }));
    const caller = identity ? callerOf(identity, tokens) : token ? await tokens.identify(token) : ANONYMOUS;
    if (isRefusedGuest(caller, tenant) && !tenant.settings.auth.publicReads)
      throw guestsAreOff("UNAUTHENTICATED");
    const address = this.peers.addressOf(request);
    return new CallerSession(
      this,
      address,
      tenant,
      caller,
      this.accountOf(request.socket, address, tenant, caller),
    );
  }

  /** Anybody can be many guests, unless an admin issues them. So a guest takes turns by address, as a visitor does. */
  private accountOf(connection: object, address: string, tenant: Tenant, caller: Caller): Account {
    if (isStaff(caller)) return this.accounts.ofStaff(connection);
    const { reacter, guest } = caller;
    const isKnown = reacter?.type === GUEST_TYPE ? tenant.settings.auth.guests === "admin-issued" : !guest;
    return this.accounts.ofCaller(reacter && isKnown ? `${tenant.store.id} ${refId(reacter)}` : address);
  }
}

function callerOf(identity: Identity, tokens: Tokens): Caller {
  const { reacter, expiresAt } = identity;
  return {
    ...roleOf(identity),
    reacter: reacter
      ? tokens.canonical({ type: reacter.type ?? DEFAULT_REACTER_TYPE, key: reacter.key })
      : null,
    expiresAt: expiresAt?.getTime(),
  };
}

class CallerSession implements Session {
  constructor(
    private readonly sessions: Sessions,
    readonly address: string,
    readonly tenant: Tenant,
    readonly caller: Caller,
    readonly account: Account,
  ) {}

  chargeWrites(count: number): Promise<void> | undefined {
    const { reacter } = this.caller;
    if (isRefusedGuest(this.caller, this.tenant)) throw guestsAreOff("FORBIDDEN");
    if (isAdmin(this.caller) || !reacter) return undefined;
    return this.sessions.writeLimit.take(`${this.tenant.store.id}:${refId(reacter)}`, count);
  }

  async issueGuestToken(): Promise<GuestToken> {
    const { sessions, tenant } = this;
    const { guests } = tenant.settings.auth;
    if (!guests) throw guestsAreOff("FORBIDDEN");
    if (!isAdmin(this.caller)) {
      if (guests === "admin-issued")
        throw new PlauditError(
          "FORBIDDEN",
          "Only an admin can make a guest here. Get a token from the application.",
        );
      await sessions.guestLimit.take(`${tenant.store.id}:${this.address}`, 1);
    }
    const guest = { type: GUEST_TYPE, key: randomUUID() };
    if (!sessions.tenants.settings.autoRegisterReacters) await tenant.writes.registerReacters([guest]);
    return sessions.tokensOf(tenant).sign(guest, GUEST_LIFETIME_MS);
  }

  async verifyGuestToken(token: string): Promise<Ref> {
    const { reacter } = await this.sessions.tokensOf(this.tenant).identify(token);
    if (reacter?.type === GUEST_TYPE) return reacter;
    throw badInput("That is not a guest's token. Pass one from createGuestToken.");
  }
}
