/** Gives a tenant's services the plain, stable shapes that the library promises. */
import type { Limits } from "../config/config.js";
import { checkSize } from "../config/limits.js";
import { DEFAULT_FIRST } from "../domain/pages.js";
import type { ReactionType as StoredType } from "../domain/reaction-types.js";
import { DEFAULT_REACTER_TYPE, type Ref } from "../domain/refs.js";
import type { EventStream } from "../live/event-stream.js";
import type { EventView } from "../live/events.js";
import { boundedLists } from "../rankings/query.js";
import type { ReactantView } from "../reactions/read/views.js";
import type { ReactResult as StoredResult } from "../reactions/writes.js";
import type { Tokens } from "../server/auth/tokens.js";
import type { Tenant } from "../tenants/tenant.js";
import { repositoryOf } from "./repository.js";
import type { Reactant, ReacterRef, ReactionEvent, ReactionType, ReactResult, Services } from "./types.js";

const DEFAULT_TOKEN_SECONDS = 3600;

const reacterRef = ({ type = DEFAULT_REACTER_TYPE, key }: ReacterRef): Ref => ({ type, key });
const withReacter = <Input extends { reacter: ReacterRef }>(input: Input) => ({
  ...input,
  reacter: reacterRef(input.reacter),
});

export function plainType(type: StoredType): ReactionType {
  const { name, mass, countsAsVote, reactantTypes, minRate, maxRate, exclusiveGroup, publicReacters } = type;
  return { name, mass, countsAsVote, reactantTypes, minRate, maxRate, exclusiveGroup, publicReacters };
}

function plainReactant(view: ReactantView): Reactant {
  const { type, key, registered, group, hidden, createdAt, version, total, extra } = view;
  const counters = view.counters.map(({ type, count, weight, meanRate }) => ({
    type: type.name,
    count,
    weight,
    meanRate,
  }));
  return {
    type,
    key,
    registered,
    group,
    tags: [...view.tags],
    hidden,
    createdAt,
    version,
    counters,
    total,
    extra,
  };
}

function plainResult({ changed, reaction, reactant }: StoredResult): ReactResult {
  if (!reaction) return { changed, reaction, reactant: plainReactant(reactant) };
  const { id, type, rate, weight, createdAt, extra } = reaction;
  return {
    changed,
    reaction: { id, type: type.name, rate, weight, createdAt, extra },
    reactant: plainReactant(reactant),
  };
}

function plainEvent({ cursor, kind, previousRate, occurredAt, reaction }: EventView): ReactionEvent {
  const { reactionId, type, rate, weight, reactant } = reaction;
  const reacter = reaction.reacter && { type: reaction.reacter.type, key: reaction.reacter.key };
  return { cursor, kind, reactionId, type, rate, previousRate, weight, reactant, reacter, occurredAt };
}

function oneByOne(stream: EventStream): AsyncIterableIterator<ReactionEvent> {
  const events = (async function* () {
    for await (const batch of stream) yield* batch.map(plainEvent);
  })();
  return {
    next: () => events.next(),
    // The stream first: a generator that is waiting would not see this.
    return: () => stream.return().then(() => events.return()),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

export function servicesOf(tenant: Tenant, tokens: Tokens, limits: Limits): Services {
  const { writes } = tenant;
  const batch = <Input>(inputs: readonly Input[]): readonly Input[] => {
    checkSize(limits, "The list", inputs.length, "maxBatchSize");
    return inputs;
  };
  return {
    react: async (input) => plainResult(await writes.react(withReacter(input))),
    unreact: async (input) => plainResult(await writes.unreact(withReacter(input))),
    toggleReaction: async (input) => plainResult(await writes.toggle(withReacter(input))),
    reactMany: async (inputs) => (await writes.reactMany(batch(inputs).map(withReacter))).map(plainResult),
    registerReactants: async (inputs) => (await writes.registerReactants(batch(inputs))).map(plainReactant),
    registerReacters: async (inputs) => {
      await writes.registerReacters(batch(inputs).map((input) => ({ ...input, ...reacterRef(input) })));
    },
    deleteReactant: (ref) => writes.deleteReactant(ref),
    deleteReacter: (ref, options) => writes.deleteReacter(reacterRef(ref), options),
    mergeReacters: (from, into) => writes.mergeReacters(reacterRef(from), reacterRef(into)),
    saveReactionType: async (input) => plainType(await writes.saveReactionType(input)),
    reactionTypes: async () => (await tenant.anyReader().reads.catalog()).all.map(plainType),
    saveFormula: async (input) => ({ ...(await writes.saveFormula(input)) }),
    deleteFormula: (name) => writes.deleteFormula(name),
    formulas: async () =>
      (await tenant.anyReader().reads.catalog()).formulas.map((formula) => ({ ...formula })),
    reactant: async (ref) =>
      plainReactant((await tenant.anyReader().reads.reactants([ref]))[0] as ReactantView),
    reactants: async (refs) => (await tenant.anyReader().reads.reactants(batch(refs))).map(plainReactant),
    async ratesOf(given, refs) {
      const { reads } = tenant.anyReader();
      const reacter = tokens.canonical(reacterRef(given));
      const reactants = await reads.reactants(batch(refs));
      const reactions = await reads.reactionsOf(
        reactants.map(({ rowId }) => ({ reacter, reactantIds: rowId === null ? [] : [rowId] })),
      );
      return reactants.map(({ catalog }, at) =>
        Object.fromEntries(
          (reactions[at] ?? []).map(({ typeId, rate }) => [catalog.withId(typeId)?.name ?? "", rate / 100]),
        ),
      );
    },
    async ranking(of, { first = DEFAULT_FIRST, after, around, filter: given } = {}) {
      checkSize(limits, "`first`", first, "maxPageSize");
      for (const [name, length] of boundedLists(of, given?.keys))
        checkSize(limits, name, length, "maxPageSize");
      const [reactedBy, notReactedBy] = [given?.reactedBy, given?.notReactedBy].map(
        (ref) => ref && reacterRef(ref),
      );
      const filter = { ...given, reactedBy, notReactedBy };
      const { edges, totalCount, hasNextPage, prior, asOf, since, until } = await tenant
        .anyReader()
        .rankings.page({ of, first, after, around, filter });
      const entries = edges.map(({ cursor, node }) => ({
        ...node,
        cursor,
        reactant: plainReactant(node.reactant),
      }));
      return { entries, totalCount, hasNextPage, prior, asOf, since, until };
    },
    events: async ({ filter = {}, after } = {}) => oneByOne(await tenant.events.open(filter, after)),
    repository: (table) => repositoryOf(tenant, table),
    signToken: async (reacter, { expiresInSeconds = DEFAULT_TOKEN_SECONDS } = {}) =>
      (await tokens.sign(reacterRef(reacter), expiresInSeconds * 1000)).token,
  };
}
