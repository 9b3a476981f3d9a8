import { badInput, PlauditError, quoted } from "./errors.js";

/** A reactant or a reacter, named by the application's own type and key. */
export interface Ref {
  readonly type: string;
  readonly key: string;
}

/** A reacter as a caller names one. The type defaults to User. */
export interface GivenReacter {
  type?: string;
  key: string;
}

export type KeyType = "string" | "integer" | "uuid" | "ulid";

export const MAX_NAME_LENGTH = 64;
export const MAX_KEY_LENGTH = 191;
export const DEFAULT_REACTER_TYPE = "User";
export const GUEST_TYPE = "Guest";

/**
 * The type of a reacter whose key was erased while its reactions were kept. Its key is then an alias
 * that names nobody. No request can carry an empty type, so no request can reach one.
 */
export const ERASED_TYPE = "";

const MAX_TAGS = 20;
const MAX_INTEGER_KEY = 2n ** 63n - 1n;
const CONTROL_CHARACTER = /\p{Cc}/u;
const INTEGER = /^(0|[1-9]\d{0,18})$/;
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const ULID = /^[0-7][0-9A-HJKMNP-TV-Z]{25}$/i;

/** Whether the text has more than `limit` characters, counted as databases do: by code point. */
export function longerThan(text: string, limit: number): boolean {
  return text.length > limit && (text.length > limit * 2 || [...text].length > limit);
}

function checkText(text: string, what: string, maxLength: number): string {
  if (typeof text !== "string") throw badInput(`The ${what} must be a string.`);
  if (text === "") throw badInput(`The ${what} is empty. Give at least one character.`);
  if (longerThan(text, maxLength)) {
    throw new PlauditError(
      "LIMIT_EXCEEDED",
      `The ${what} ${quoted(text)} is longer than ${maxLength} characters. Use a shorter one.`,
    );
  }
  if (CONTROL_CHARACTER.test(text) || !text.isWellFormed()) {
    throw badInput(`The ${what} ${quoted(text)} has a control character or broken Unicode. Remove it.`);
  }
  return text;
}

export function checkName(name: string, what: string): string {
  return checkText(name, what, MAX_NAME_LENGTH);
}

export function checkGroup(group: string): string {
  return checkText(group, "group", MAX_KEY_LENGTH);
}

export function checkSeed(seed: string): string {
  return checkText(seed, "seed", MAX_KEY_LENGTH);
}

export function checkTag(tag: string): string {
  return checkText(tag, "tag", MAX_KEY_LENGTH);
}

/** One reactant's tags, in the order given and each once. */
export function checkTags(tags: readonly string[]): string[] {
  if (!Array.isArray(tags)) throw badInput("tags must be a list of strings.");
  const distinct = [...new Set(tags.map(checkTag))];
  if (distinct.length <= MAX_TAGS) return distinct;
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `A reactant has at most ${MAX_TAGS} tags, and this one has ${distinct.length}. Leave some out.`,
  );
}

export function sameTags(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((tag, at) => tag === b[at]);
}

/** The key as it is stored. A key that does not fit the column's type is refused. */
export function canonicalKey(key: string, keyType: KeyType, what: string): string {
  checkText(key, what, MAX_KEY_LENGTH);
  const misfit = (wanted: string): PlauditError =>
    badInput(`The ${what} ${quoted(key)} is not ${wanted}, which this store's keyType requires.`);
  switch (keyType) {
    case "string":
      return key;
    case "integer":
      if (INTEGER.test(key) && BigInt(key) <= MAX_INTEGER_KEY) return key;
      throw misfit(`a whole number from 0 to ${MAX_INTEGER_KEY} without leading zeros`);
    case "uuid":
      if (UUID.test(key)) return key.toLowerCase();
      throw misfit("a UUID");
    case "ulid":
      if (ULID.test(key)) return key.toUpperCase();
      throw misfit("a ULID");
  }
}

export function reacterRef(given: GivenReacter): Ref {
  if (typeof given !== "object" || given === null)
    throw badInput('A reacter must be an object, such as { key: "42" }.');
  const { type = DEFAULT_REACTER_TYPE, key } = given;
  return { type, key };
}

export function canonicalRef(ref: Ref, keyType: KeyType, role: "reactant" | "reacter"): Ref {
  return { type: checkName(ref.type, `${role} type`), key: canonicalKey(ref.key, keyType, `${role} key`) };
}

/** One string per ref, for maps. Neither part can hold the separator. */
export function refId(ref: Ref): string {
  return `${ref.type}\n${ref.key}`;
}

export function refOfId(id: string): Ref {
  const at = id.indexOf("\n");
  return { type: id.slice(0, at), key: id.slice(at + 1) };
}

/** Each ref once, in the order given. */
export function distinctRefs(refs: readonly Ref[]): Ref[] {
  return [...new Map(refs.map((ref) => [refId(ref), ref])).values()];
}

export function sameRef(a: Ref, b: Ref): boolean {
  return a.key === b.key && a.type === b.type;
}

export function describeRef(ref: Ref): string {
  return `${quoted(ref.type)} ${quoted(ref.key)}`;
}

/** Orders keys as the databases do: by UTF-8 bytes, or by value for integer keys. */
export function compareKeys(a: string, b: string, keyType: KeyType): number {
  if (keyType === "integer" && a.length !== b.length) return a.length - b.length;
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a[at] !== b[at]) return (a.codePointAt(at) ?? 0) - (b.codePointAt(at) ?? 0);
  }
  return a.length - b.length;
}
