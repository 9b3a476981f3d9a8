/**
 * The ids that client caches file objects under. Relay keeps all types in one map, so no two objects may share one.
 * A reactant's is its ref. Every other starts with an empty line, which no ref does, and then names its kind.
 */
import type { ReactionType } from "../domain/reaction-types.js";
import { refId, type Ref } from "../domain/refs.js";

const encode = (text: string): string => Buffer.from(text).toString("base64url");

export const reactantId = (reactant: Ref): string => encode(refId(reactant));
export const reacterId = (reacter: Ref): string => encode(`\nReacter\n${refId(reacter)}`);
export const totalId = (reactant: Ref): string => encode(`\nTotal\n${refId(reactant)}`);
export const reactionTypeId = (type: ReactionType): string => encode(`\nType\n${type.id}`);
export const counterId = (reactant: Ref, type: ReactionType): string =>
  encode(`\nCounter\n${type.id}\n${refId(reactant)}`);

/** Undefined for anything but the id of a reactant or a reacter. The ref is not checked. */
export function readNodeId(id: string): { kind: "reactant" | "reacter"; ref: Ref } | undefined {
  const [type = "", key = ""] = Buffer.from(id, "base64url").toString().split("\n").slice(-2);
  const ref = { type, key };
  if (id === reactantId(ref)) return { kind: "reactant", ref };
  return id === reacterId(ref) ? { kind: "reacter", ref } : undefined;
}
