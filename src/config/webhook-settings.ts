/** A tenant's webhooks, checked. No message here repeats a URL or a secret. */
import { z } from "zod";
import { PlauditError, SetupError } from "../domain/errors.js";
import { canonicalKey, checkGroup, checkName, type KeyType } from "../domain/refs.js";
import { optionalSection, section } from "./sections.js";

export const MAX_WEBHOOKS = 20;

const SECRET_PREFIX = "whsec_";
const SECRET_RULE =
  'must be whsec_ and then 24 to 64 bytes in base64, or a list of such. Make one with: echo "whsec_$(openssl rand -base64 32)"';

export interface WebhookSettings {
  readonly name: string;
  /** It may hold credentials, in its path and query too. Only its origin is ever shown. */
  readonly url: URL;
  /** The secrets, decoded. Each one signs every request. */
  readonly keys: readonly Buffer[];
  readonly filter: NonNullable<WebhookConfig["filter"]>;
  readonly privateReacters: boolean;
}

const keyOf = (secret: string): Buffer => Buffer.from(secret.slice(SECRET_PREFIX.length), "base64");

function isSecret(given: unknown): boolean {
  if (typeof given !== "string" || !/^whsec_[A-Za-z\d+/]+={0,2}$/.test(given)) return false;
  const { length } = keyOf(given);
  return length >= 24 && length <= 64;
}

function isHttpUrl(given: unknown): boolean {
  try {
    const { protocol, username, password } = new URL(given as string);
    // Node decodes these for every request, and would throw then.
    decodeURIComponent(`${username}:${password}`);
    return typeof given === "string" && /^https?:$/.test(protocol);
  } catch {
    return false;
  }
}

const webhook = section({
  /** Its position in the log is stored under this name. */
  name: z.string().regex(/^\w[\w-]{0,63}$/, "must be up to 64 letters, digits, _ and -, not starting with -"),
  url: z.custom<string>(isHttpUrl, "must be an http:// or https:// URL, with any password percent-encoded"),
  /** `whsec_` and 24 to 64 bytes in base64. With a list, each one signs every request. */
  secret: z.custom<string | string[]>(
    (given) => (Array.isArray(given) ? given.length > 0 && given.every(isSecret) : isSecret(given)),
    SECRET_RULE,
  ),
  /** Every field that is given must match. */
  filter: optionalSection({
    kind: z.enum(["ADDED", "REMOVED", "RATE_CHANGED"]),
    reactantType: z.string(),
    key: z.string(),
    group: z.string(),
    reactionType: z.string(),
  }).optional(),
  /** Whether its events name the reacters of private reactions. Default: false. */
  privateReacters: z.boolean().optional(),
});

type WebhookConfig = z.output<typeof webhook>;

export const webhookList = z.array(webhook).max(MAX_WEBHOOKS, `may list at most ${MAX_WEBHOOKS} webhooks`);

function checkFilter(filter: WebhookSettings["filter"], keyType: KeyType, setting: string): void {
  const { reactantType, key, group, reactionType } = filter;
  try {
    if (reactantType !== undefined) checkName(reactantType, "reactant type");
    if (key !== undefined) canonicalKey(key, keyType, "reactant key");
    if (group !== undefined) checkGroup(group);
    if (reactionType !== undefined) checkName(reactionType, "reaction type");
  } catch (error) {
    throw error instanceof PlauditError ? new SetupError(`Bad setting ${setting}: ${error.message}`) : error;
  }
}

/** `keyType` is the reactants'. `scope` is the settings' path in errors: empty, or `tenants.NAME.`. */
export function resolveWebhooks(
  given: readonly WebhookConfig[],
  keyType: KeyType,
  scope: string,
): WebhookSettings[] {
  return given.map(({ name, url, secret, filter = {}, privateReacters = false }, at) => {
    const setting = `${scope}webhooks.${at}`;
    if (given.findIndex((other) => other.name === name) < at)
      throw new SetupError(`Bad setting ${setting}.name: two webhooks are named ${name}. Rename one.`);
    checkFilter(filter, keyType, `${setting}.filter`);
    return { name, url: new URL(url), keys: [secret].flat().map(keyOf), filter, privateReacters };
  });
}
