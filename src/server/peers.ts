/** Where a request comes from: its network address and its page's origin. */
import type { IncomingMessage } from "node:http";
import { isIP, isIPv4 } from "node:net";
import ipaddr from "ipaddr.js";
import proxyAddr from "proxy-addr";
import type { Settings } from "../config/settings.js";
import { PlauditError, quoted } from "../domain/errors.js";
import type { Logger } from "../domain/logger.js";

const FORWARDING_HEADERS = ["x-forwarded-for", "forwarded", "x-real-ip"];
/** Where a proxy of the operator's would be. From anywhere else, a forwarding header may be a client's invention. */
const LOCAL_RANGES = ["loopback", "private", "uniqueLocal", "linkLocal", "carrierGradeNat"];

/** Some proxies forward an address with its port: `192.0.2.1:5000` or `[2001:db8::1]:5000`. */
function parseAddress(text = ""): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
  const [, bracketed, dotted] = /^\[(.*)\]|^([^:]+|.*\.\d+):\d+$/.exec(text) ?? [];
  const address = bracketed ?? dotted ?? text;
  return isIP(address) && ipaddr.isValid(address) ? ipaddr.process(address) : undefined;
}

/** One host usually has a whole IPv6 /64 to pick addresses from, so that counts as one address. */
function networkOf(text = ""): string {
  if (isIPv4(text)) return text;
  const address = parseAddress(text);
  if (address instanceof ipaddr.IPv6)
    return ipaddr.IPv6.networkAddressFromCIDR(`${address.toString()}/64`).toString();
  // A Unix socket has no address, and nor has one that is already closed.
  return address?.toString() ?? "unknown";
}

export class Peers {
  private readonly trusts: (address: string, hop: number) => boolean;
  private hasWarnedOfProxy = false;

  /** `origins` is null for any. The server's own origin is always allowed. */
  constructor(
    trustProxy: Settings["trustProxy"],
    readonly origins: readonly string[] | null,
    private readonly logger: Logger,
  ) {
    this.trusts = Array.isArray(trustProxy)
      ? proxyAddr.compile(trustProxy)
      : (_address, hop) => hop < trustProxy;
  }

  addressOf(request: IncomingMessage): string {
    if (!this.hasWarnedOfProxy) this.warnOfUntrustedProxy(request);
    return networkOf(proxyAddr(request, this.trusts));
  }

  checkOrigin({ headers: { origin, host } }: IncomingMessage): void {
    if (!this.origins || origin === undefined || this.origins.includes(origin)) return;
    if (URL.canParse(origin) && new URL(origin).host === host) return;
    throw new PlauditError(
      "FORBIDDEN",
      `Pages from ${quoted(origin)} may not use this server. Add it to corsOrigins.`,
    );
  }

  private warnOfUntrustedProxy({ headers, socket: { remoteAddress: proxy } }: IncomingMessage): void {
    if (!FORWARDING_HEADERS.some((name) => name in headers) || this.trusts(proxy ?? "", 0)) return;
    if (!LOCAL_RANGES.includes(parseAddress(proxy)?.range() ?? "loopback")) return;
    this.hasWarnedOfProxy = true;
    this.logger.warn(
      { proxy },
      "A request came through a proxy that is not trusted, so all its visitors share one address and its limits. " +
        "Have the proxy send X-Forwarded-For, and set trustProxy (PLAUDIT_TRUST_PROXY) to its address.",
    );
  }
}
