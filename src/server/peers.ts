/** Where a request comes from: its network address and its page's origin. */
import type { IncomingMessage } from "node:http";
import proxyAddr from "proxy-addr";
import type { Settings } from "../config/settings.js";
import { PlauditError, quoted } from "../domain/errors.js";

/** One host usually has a whole IPv6 /64 to pick addresses from, so that counts as one address. */
function network(address: string): string {
  const ipv4 = /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(?::\d+)?$/i.exec(address)?.[1];
  if (ipv4) return ipv4;
  const ipv6 = /^\[(.*)\]/.exec(address)?.[1] ?? address;
  const [head = [], tail = []] = ipv6.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = new Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...zeros, ...tail]
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(":");
}

export class Peers {
  private readonly trusts: (address: string, hop: number) => boolean;

  /** `origins` is null for any. The server's own origin is always allowed. */
  constructor(
    trustProxy: Settings["trustProxy"],
    readonly origins: readonly string[] | null,
  ) {
    this.trusts = Array.isArray(trustProxy)
      ? proxyAddr.compile(trustProxy)
      : (_address, hop) => hop < trustProxy;
  }

  addressOf(request: IncomingMessage): string {
    // A socket that has already closed has no address.
    return network(proxyAddr(request, this.trusts) ?? "");
  }

  checkOrigin({ headers: { origin, host } }: IncomingMessage): void {
    if (!this.origins || origin === undefined || this.origins.includes(origin)) return;
    if (URL.canParse(origin) && new URL(origin).host === host) return;
    throw new PlauditError(
      "FORBIDDEN",
      `Pages from ${quoted(origin)} may not use this server. Add it to corsOrigins.`,
    );
  }
}
