/** Which GraphQL answers a browser or a CDN may keep. */
import { hash } from "node:crypto";
import type { IncomingMessage } from "node:http";

export interface CacheRules {
  readonly publicCacheSeconds: number;
  /** Whether the host says who is calling. A cookie may then be a credential. */
  readonly hostIdentifies: boolean;
}

export interface Answer {
  readonly text: string;
  /** It has errors, or was made for somebody with a credential. */
  readonly isPrivate: boolean;
  /** The Cache-Control that Apollo or a plugin has set. */
  readonly wished: string | undefined;
}

/** A plugin may set any Cache-Control on an answer that could be shared. Otherwise it can only choose how private it is. */
export function cacheHeadersOf(
  { method, headers }: IncomingMessage,
  { text, isPrivate, wished }: Answer,
  { publicCacheSeconds, hostIdentifies }: CacheRules,
): { cacheControl: string; etag?: string } {
  const mayShare = !isPrivate && !hostIdentifies && headers["x-tenant"] === undefined;
  const allowed = mayShare || /\b(private(?!=)|no-store)\b/i.test(wished ?? "") ? wished : undefined;
  if (isPrivate || method !== "GET") return { cacheControl: allowed ?? "no-store" };
  const usual =
    mayShare && publicCacheSeconds > 0 ? `public, max-age=${publicCacheSeconds}` : "private, no-cache";
  return { cacheControl: allowed ?? usual, etag: `"${hash("sha256", text, "base64url").slice(0, 27)}"` };
}

/** The tag may be one of a list, and a CDN that compresses marks it as weak. */
export function clientHas({ headers }: IncomingMessage, etag: string): boolean {
  const known = headers["if-none-match"];
  return known !== undefined && (known === "*" || known.includes(etag));
}
