/** The connection types, which differ only in their node. */
import { Field, FieldResolver, Int, ObjectType, Resolver, Root, type ClassType } from "type-graphql";
import type { Page } from "../../domain/pages.js";
import type { RankingPage } from "../../rankings/rankings.js";
import type { ConnectionSource } from "../connections.js";
import { Cost } from "../limits/field-cost.js";
import { PageInfo } from "../types/lists.js";
import { ModerationEntry } from "../types/moderation.js";
import { OwnerEntry } from "../types/owners.js";
import { Prior, RankEntry } from "../types/rankings.js";
import { Reactant } from "../types/reactants.js";
import { Reacter } from "../types/reacters.js";
import { Reaction } from "../types/reactions.js";
import { DateTime } from "../types/scalars.js";
import { Size } from "../types/statistics.js";
import { whenReady } from "./when-ready.js";

function pageInfoOf({ edges, hasNextPage, hasPreviousPage }: Page<unknown>): PageInfo {
  const [startCursor, endCursor] = [edges[0]?.cursor ?? null, edges.at(-1)?.cursor ?? null];
  return { hasNextPage, hasPreviousPage, startCursor, endCursor };
}

function connectionResolver(connection: ClassType, edgeName: string, node: ClassType): ClassType {
  @ObjectType(edgeName, { description: "A row with its cursor.", simpleResolvers: true })
  class Edge {
    @Field(() => String, { description: "Pass it as `after` to continue from this row." })
    cursor!: string;

    @Field(() => node, { description: "The row." })
    node!: unknown;
  }

  @Resolver(() => connection)
  class ConnectionResolver {
    @FieldResolver(() => [Edge], { description: "The page's rows, with their cursors." })
    @Cost({ length: "page" })
    edges(@Root() source: ConnectionSource) {
      return whenReady(source.page(), (page) => page.edges);
    }

    @FieldResolver(() => [node], { description: "The page's rows." })
    @Cost({ length: "page" })
    nodes(@Root() source: ConnectionSource) {
      return whenReady(source.page(), (page) => page.edges.map((edge) => edge.node));
    }

    @FieldResolver(() => PageInfo, { description: "Where the page lies in the list." })
    @Cost()
    pageInfo(@Root() source: ConnectionSource) {
      return whenReady(source.page(), pageInfoOf);
    }

    @FieldResolver(() => Int, { description: "The number of rows on all pages." })
    @Cost()
    totalCount(@Root() source: ConnectionSource) {
      return source.totalCount();
    }
  }
  return ConnectionResolver;
}

@ObjectType({ description: "A page of a ranking.", simpleResolvers: true })
export class RankingConnection {
  @Field(() => Prior, {
    nullable: true,
    description: "The values that a Bayesian order used; null for the others.",
  })
  prior!: Prior | null;

  @Field(() => DateTime, { description: "The moment from which ages were measured: a whole minute." })
  asOf!: Date;

  @Field(() => DateTime, {
    nullable: true,
    description: "The start of the period or season; null for all time.",
  })
  since!: Date | null;

  @Field(() => DateTime, { nullable: true, description: "The end of the season; otherwise null." })
  until!: Date | null;
}

@ObjectType({ description: "A page of reactions." })
export class ReactionConnection {}

@ObjectType({ description: "A page of reacters." })
export class ReacterConnection {}

@ObjectType({ description: "A page of a ranking of owners." })
export class OwnerConnection {}

@ObjectType({ description: "A page of the record of what staff did." })
export class ModerationConnection {}

@ObjectType({ description: "A page of reactants." })
export class ReactantConnection {}

@ObjectType({ description: "A page of reactant types or groups, with their sizes." })
export class SizeConnection {}

export function rankingConnection(
  page: RankingPage,
): ConnectionSource & RankingConnection & Pick<RankingPage, "expression"> {
  const { totalCount, prior, asOf, since, until, expression } = page;
  return { page: () => page, totalCount: () => totalCount, prior, asOf, since, until, expression };
}

export const CONNECTION_RESOLVERS = [
  connectionResolver(RankingConnection, "RankEdge", RankEntry),
  connectionResolver(ReactionConnection, "ReactionEdge", Reaction),
  connectionResolver(ReacterConnection, "ReacterEdge", Reacter),
  connectionResolver(OwnerConnection, "OwnerEdge", OwnerEntry),
  connectionResolver(ModerationConnection, "ModerationEdge", ModerationEntry),
  connectionResolver(ReactantConnection, "ReactantEdge", Reactant),
  connectionResolver(SizeConnection, "SizeEdge", Size),
];
