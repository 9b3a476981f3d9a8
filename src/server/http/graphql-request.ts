/** Checks the form of what a client sent to /graphql: one operation, or a batch of them. */
import { badInput, PlauditError } from "../../domain/errors.js";

const MAX_BATCH_LENGTH = 50;
const SHA_256 = /^[0-9a-f]{64}$/;

export interface GivenOperation {
  /** Left out where a hash in `extensions.persistedQuery` stands for it. */
  readonly query: string | undefined;
  readonly operationName: string | undefined;
  readonly variables: Record<string, unknown> | undefined;
  readonly extensions: Record<string, unknown> | undefined;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function checkRecord(value: unknown, name: string): Record<string, unknown> | undefined {
  if (value === undefined || value === null) return undefined;
  if (isRecord(value)) return value;
  throw badInput(`\`${name}\` must be a JSON object.`);
}

function checkPersistedQuery({ version, sha256Hash }: Record<string, unknown>): void {
  if (version === 1 && typeof sha256Hash === "string" && SHA_256.test(sha256Hash)) return;
  throw badInput("`persistedQuery` must have `version` 1, and a `sha256Hash` in lower-case hexadecimal.");
}

function checkOperation(given: unknown): GivenOperation {
  if (!isRecord(given)) throw badInput("The body must be a JSON object, or a list of them.");
  const extensions = checkRecord(given.extensions, "extensions");
  const persisted = checkRecord(extensions?.persistedQuery, "persistedQuery");
  if (persisted) checkPersistedQuery(persisted);
  const query = (given.query ?? "") as unknown;
  if (typeof query !== "string" || (query === "" && !persisted))
    throw badInput("`query` must be a GraphQL document, as a string.");
  const operationName = (given.operationName ?? "") as unknown;
  if (typeof operationName !== "string") throw badInput("`operationName` must be a string.");
  const variables = checkRecord(given.variables, "variables");
  return { query: query || undefined, operationName: operationName || undefined, variables, extensions };
}

/** A list stays a list. One entry of the wrong form refuses it whole, before any is run. */
export function checkOperations(given: unknown): GivenOperation | GivenOperation[] {
  if (!Array.isArray(given)) return checkOperation(given);
  if (given.length === 0) throw badInput("The batch is empty. Send at least one operation.");
  if (given.length <= MAX_BATCH_LENGTH) return given.map(checkOperation);
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `A batch has at most ${MAX_BATCH_LENGTH} operations, and this one has ${given.length}. Split it.`,
  );
}

/** What a GET's query string says, as a POST's body would. */
export function bodyInSearch(search: string): unknown {
  const parameters = Object.fromEntries(new URLSearchParams(search));
  const parsed = (name: string): unknown => {
    try {
      return JSON.parse(parameters[name] || "null");
    } catch {
      throw badInput(`\`${name}\` must be a JSON object.`);
    }
  };
  return { ...parameters, variables: parsed("variables"), extensions: parsed("extensions") };
}
