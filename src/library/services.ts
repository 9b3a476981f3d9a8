/** One tenant's services, as the library offers them. */
import type { Limits } from "../config/config.js";
import { checkScopeSize, checkSize } from "../config/limits.js";
import { badInput } from "../domain/errors.js";
import { DEFAULT_FIRST } from "../domain/pages.js";
import { reacterRef, type Ref } from "../domain/refs.js";
import { checkActor } from "../domain/staff.js";
import { HOUR_MS } from "../domain/time.js";
import type { EventStream } from "../live/event-stream.js";
import { plainEvent } from "../live/plain-event.js";
import { checkSizes } from "../rankings/query.js";
import { findPatterns } from "../reactions/patterns/search.js";
import { counterKeyOf, evidentDistribution, readDistributions } from "../reactions/read/distributions.js";
import { readModerationList } from "../reactions/read/moderation-list.js";
import { readBudgetLeft } from "../reactions/read/reacter-facts.js";
import type { Reads } from "../reactions/read/reads.js";
import type { ReactantView, ReacterView } from "../reactions/read/views.js";
import type { Tokens } from "../server/auth/tokens.js";
import type { Tenant } from "../tenants/tenant.js";
import {
  listingOf,
  plainModeration,
  plainPattern,
  plainRanking,
  plainReactant,
  plainReacters,
  plainResult,
  plainSavedType,
  plainType,
} from "./plain.js";
import { listReactions } from "./reactions.js";
import { repositoryOf } from "./repository.js";
import type { ReacterRef, ReactionEvent, Services, WriteOptions } from "./types.js";

const DEFAULT_TOKEN_SECONDS = 3600;

const oneReactant = async (reads: Reads, ref: Ref): Promise<ReactantView> =>
  (await reads.reactants([ref]))[0]!;
const oneReacter = async (reads: Reads, ref: ReacterRef): Promise<ReacterView> =>
  (await reads.reacters([reacterRef(ref)]))[0]!;
const withReacter = <Input extends { reacter: ReacterRef }>(input: Input, options?: WriteOptions) => ({
  ...input,
  reacter: reacterRef(input.reacter),
  asUser: options?.asUser,
});

function oneByOne(stream: EventStream): AsyncIterableIterator<ReactionEvent> {
  const events = (async function* () {
    for await (const batch of stream) yield* batch.map(plainEvent);
  })();
  return {
    next() {
      // The log is followed by timers that let the process end, but somebody who waits for an event is not done.
      const keepAlive = setInterval(() => undefined, HOUR_MS);
      return events.next().finally(() => clearInterval(keepAlive));
    },
    // The stream is ended first, because a generator that waits for an event takes `return` only once one has come.
    return: () => stream.return().then(() => events.return()),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

export function servicesOf(
  tenant: Tenant,
  tokens: Tokens,
  limits: Limits,
  actor: string | null = null,
): Services {
  const writes = tenant.writes.as(actor);
  const withinBatchSize = <Input>(inputs: readonly Input[]): readonly Input[] => {
    const isList: boolean = Array.isArray(inputs);
    if (!isList) throw badInput("Give a list, even of one item.");
    checkSize(limits, "The list", inputs.length, "maxBatchSize");
    return inputs;
  };
  return {
    as: (name) => servicesOf(tenant, tokens, limits, checkActor(name)),
    react: async (input, options) => plainResult(await writes.react(withReacter(input, options))),
    unreact: async (input, options) => plainResult(await writes.unreact(withReacter(input, options))),
    toggleReaction: async (input, options) => plainResult(await writes.toggle(withReacter(input, options))),
    reactMany: async (inputs, options) =>
      (await writes.reactMany(withinBatchSize(inputs).map((input) => withReacter(input, options)))).map(
        plainResult,
      ),
    registerReactants: async (inputs) =>
      (await writes.registerReactants(withinBatchSize(inputs))).map(plainReactant),
    registerReacters: async (inputs, options) => {
      await writes.registerReacters(
        withinBatchSize(inputs).map((input) => ({ ...input, ...reacterRef(input) })),
        options,
      );
    },
    deleteReactant: (ref, options) => writes.deleteReactant(ref, options),
    deleteReacter: (ref, options) => writes.deleteReacter(reacterRef(ref), options),
    mergeReacters: (from, into, options) => writes.mergeReacters(reacterRef(from), reacterRef(into), options),
    async mergeReactants(from, into, options) {
      await writes.mergeReactants(from, into, options);
      return plainReactant(await oneReactant(tenant.primary.reads, into));
    },
    moderateReacters: async (refs, change) =>
      plainReacters(
        tenant.primary.reads,
        await writes.moderateReacters(withinBatchSize(refs).map(reacterRef), change),
      ),
    async discountReactions(by, scope, options) {
      checkScopeSize(limits, "scope", scope);
      return plainModeration(
        await writes.discountReactions(withinBatchSize(by).map(reacterRef), scope, options),
      );
    },
    undoModeration: async (id, options) => plainModeration(await writes.undoModeration(id, options)),
    async moderationLog({ first = DEFAULT_FIRST, after } = {}) {
      checkSize(limits, "`first`", first, "maxPageSize");
      const page = await readModerationList(tenant.anyReader().reads, { first, after });
      return listingOf(page, await page.totalCount(), plainModeration);
    },
    async votingPatterns({ first = DEFAULT_FIRST, ...search } = {}) {
      checkSize(limits, "`first`", first, "maxPageSize");
      return (await findPatterns(tenant.anyReader().reads, { ...search, first }, { limits })).map(
        plainPattern,
      );
    },
    saveReactionType: async (input) => plainSavedType(await writes.saveReactionType(input)),
    reactionTypes: async () => (await tenant.anyReader().reads.catalog()).all.map(plainType),
    saveFormula: async (input) => ({ ...(await writes.saveFormula(input)) }),
    deleteFormula: (name) => writes.deleteFormula(name),
    formulas: async () =>
      (await tenant.anyReader().reads.catalog()).formulas.map((formula) => ({ ...formula })),
    reactant: async (ref) => plainReactant(await oneReactant(tenant.anyReader().reads, ref)),
    reactants: async (refs) =>
      (await tenant.anyReader().reads.reactants(withinBatchSize(refs))).map(plainReactant),
    reactions: (ref, options) => listReactions(tenant.anyReader().reads, limits, ref, options),
    async ratesOf(given, refs) {
      const { reads } = tenant.anyReader();
      const reacter = tokens.canonical(reacterRef(given));
      const reactants = await reads.reactants(withinBatchSize(refs));
      const reactions = await reads.reactionsOf(
        reactants.map(({ rowId }) => ({ reacter, reactantIds: rowId === null ? [] : [rowId] })),
      );
      return reactants.map(({ catalog }, at) =>
        Object.fromEntries(
          (reactions[at] ?? []).map(({ typeId, rate }) => [catalog.withId(typeId)?.name ?? "", rate / 100]),
        ),
      );
    },
    async reacter(ref) {
      const { reads } = tenant.anyReader();
      return (await plainReacters(reads, [await oneReacter(reads, ref)]))[0]!;
    },
    async budgetLeft(reacter, of) {
      const { reads } = tenant.anyReader();
      return readBudgetLeft(reads, await oneReacter(reads, reacter), of);
    },
    async distribution(ref, name) {
      const { reads } = tenant.anyReader();
      const { catalog, counters } = await oneReactant(reads, ref);
      const { id } = catalog.named(name);
      const counter = counters.find(({ type }) => type.id === id);
      return counter
        ? (evidentDistribution(counter) ?? (await readDistributions(reads, [counterKeyOf(counter)]))[0]!)
        : [];
    },
    async ownerRanking(of, { first = DEFAULT_FIRST, after } = {}) {
      checkSizes(limits, { of, first });
      const page = await tenant.anyReader().owners.page({ of, first, after });
      return listingOf(page, page.totalCount, (entry) => entry);
    },
    async karma(reacter, of) {
      checkSizes(limits, { of });
      const { reads, owners } = tenant.anyReader();
      const { rowId } = await oneReacter(reads, reacter);
      const [entry = null] = (await owners.karma(of, new Set(rowId === null ? [] : [rowId]))).values();
      return entry;
    },
    async ranking(of, { first = DEFAULT_FIRST, after, around, filter: given } = {}) {
      checkSizes(limits, { of, first, filter: given });
      const [reactedBy, notReactedBy] = [given?.reactedBy, given?.notReactedBy].map(
        (ref) => ref && reacterRef(ref),
      );
      const filter = { ...given, reactedBy, notReactedBy };
      return plainRanking(await tenant.anyReader().rankings.page({ of, first, after, around, filter }));
    },
    async rankings(of, groups, { first = DEFAULT_FIRST } = {}) {
      checkSizes(limits, { of, first });
      const pages = await tenant.anyReader().rankings.groups({ of, groups, first });
      return pages.map(({ group, page }) => ({ group, ranking: plainRanking(page) }));
    },
    events: async ({ filter = {}, after } = {}) => oneByOne(await tenant.events.open(filter, after)),
    repository: (table) => repositoryOf(tenant, table),
    signToken: async (reacter, { expiresInSeconds = DEFAULT_TOKEN_SECONDS } = {}) =>
      (await tokens.sign(reacterRef(reacter), expiresInSeconds * 1000)).token,
  };
}
