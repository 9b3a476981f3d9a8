/** The keys that work in one tenant. */
import { hash, timingSafeEqual } from "node:crypto";
import { keysOf } from "../../config/secrets.js";
import type { Settings, TenantSettings } from "../../config/settings.js";
import type { Caller } from "../../graphql/access.js";

const digestOf = (text: string): Buffer => Buffer.from(hash("sha256", text, "base64"));

export class Keys {
  private readonly holders: { digest: Buffer; caller: Caller }[];

  /** The top-level keys work in every tenant. */
  constructor(settings: Settings, tenant: TenantSettings) {
    this.holders = [...new Set([settings.tenants[0], tenant])]
      .flatMap((owner) => keysOf(settings, owner))
      .map(({ name, role, key }) => ({ digest: digestOf(key), caller: { name, role, reacter: null } }));
  }

  /** Takes constant time: digests have one length, whatever was sent, and every one is compared. */
  holderOf(token: string): Caller | undefined {
    const given = digestOf(token);
    return this.holders.filter(({ digest }) => timingSafeEqual(digest, given))[0]?.caller;
  }
}
