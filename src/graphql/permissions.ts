/**
 * What each role may do: the one place that says so, and that enforces it for HTTP and sockets alike. Resolvers decide
 * only what depends on the data, such as whether a reaction is the viewer's own.
 */
import {
  defaultFieldResolver,
  getNamedType,
  isInputObjectType,
  isObjectType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLInputType,
  type GraphQLSchema,
} from "graphql";
import type { ModerationAction } from "../domain/moderation.js";
import { isAmong, requireAmong, type Audience, type Caller } from "./access.js";
import type { Context } from "./context.js";

/** A function decides by the value that an input field was given. */
type Rule = Audience | ((value: unknown) => Audience);

/** For an input field whose null means the same as leaving it out. */
const unlessNull =
  (audience: Audience): Rule =>
  (value) =>
    value === null ? "anybody" : audience;

const each = (rule: Rule, fields: string): Record<string, Rule> =>
  Object.fromEntries(fields.split(/\s+/).map((field) => [field, rule]));

/**
 * By type and field. `*` stands for the type's other fields, so a new one is closed until it is listed. With no rule,
 * a field is for whoever can reach it. Outside its audience, a root field or an input field is refused, and any other
 * field is null.
 */
const RULES: Record<string, Record<string, Rule>> = {
  Query: {
    "*": "staff",
    ...each("anybody", "reactionTypes formulas reactant reactants reacter viewer node eventCursor"),
    ...each("anybody", "ranking rankings ownerRanking staffRole staffName"),
  },
  Subscription: {
    "*": "staff",
    ...each("anybody", "reactionAdded reactionRemoved reactionEvents reactantsChanged"),
    ...each("anybody", "rankingChanged rankingsChanged ownerRankingChanged"),
  },
  Mutation: {
    "*": "admin",
    ...each("anybody", "react unreact toggleReaction reactMany createGuestToken claimGuest"),
    ...each("staff", "moderateReacters discountReactions undoModeration mergeReactants registerReactants"),
  },

  ReactInput: {
    "*": unlessNull("admin"),
    ...each("anybody", "reactant type rate insteadOf"),
    asUser: (value) => (value === false ? "admin" : "anybody"),
  },
  UnreactInput: {
    "*": unlessNull("admin"),
    ...each("anybody", "reactant type"),
    asUser: (value) => (value === false ? "admin" : "anybody"),
  },
  ReactantInput: { "*": "admin", ...each("staff", "type key hidden closesAt tags") },
  RankingInput: each(unlessNull("staff"), "expression without withoutOnly"),

  Formula: { expression: "staff" },
  RankEntry: { inputs: "staff" },
  RankingConnection: { expression: "staff" },
  Reactant: { mergedInto: "staff" },
  Reacter: each("staff", "banned discounted firstSeenAt tally"),
  ReactionType: { reactionCount: "staff" },
};

/** Who may undo an entry: those who could have made it. */
export function audienceToUndo(action: ModerationAction): Audience {
  return action === "MODERATE_REACTERS" || action === "DISCOUNT_REACTIONS" ? "staff" : "admin";
}

export function requireMetrics(caller: Caller): void {
  if (caller.role !== "metrics") requireAmong("staff", caller, "/metrics");
}

function audienceOf(type: string, field: string, value?: unknown): Audience {
  const rule = RULES[type]?.[field] ?? RULES[type]?.["*"] ?? "anybody";
  return typeof rule === "function" ? rule(value) : rule;
}

function checkInput(inputType: GraphQLInputType, given: unknown, context: Context): void {
  const type = getNamedType(inputType);
  if (!given || !isInputObjectType(type)) return;
  if (Array.isArray(given)) return given.forEach((item) => checkInput(type, item, context));
  for (const [name, value] of Object.entries(given)) {
    const audience = value === undefined ? "anybody" : audienceOf(type.name, name, value);
    if (audience !== "anybody") requireAmong(audience, context.askCaller(), `The field ${name}`);
    checkInput(type.getFields()[name]!.type, value, context);
  }
}

type Resolver = GraphQLFieldResolver<unknown, Context, Record<string, unknown>>;

function guard(field: GraphQLField<unknown, unknown>, audience: Audience, isRoot: boolean): void {
  const inputs = field.args.filter(({ type }) => isInputObjectType(getNamedType(type)));
  if (audience === "anybody" && inputs.length === 0) return;
  // A subscription is checked once, when it starts.
  const hook = field.subscribe ? "subscribe" : "resolve";
  const resolve: Resolver = field[hook] ?? defaultFieldResolver;
  const guarded: Resolver = (source, args, context, info) => {
    // Asking for the caller keeps a push from being shared, so a field that is for anybody does not ask.
    if (audience !== "anybody") {
      if (isRoot) requireAmong(audience, context.askCaller(), field.name);
      else if (!isAmong(audience, context.askCaller())) return null;
    }
    for (const { name, type } of inputs) checkInput(type, args[name], context);
    return resolve(source, args, context, info);
  };
  field[hook] = guarded as GraphQLFieldResolver<unknown, unknown>;
}

export function enforcePermissions(schema: GraphQLSchema): void {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields()))
      guard(field, audienceOf(type.name, field.name), roots.includes(type));
  }
}
