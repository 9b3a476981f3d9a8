/** The tops of many groups in one read, such as every level of a comment thread. */
import {
  Args,
  ArgsType,
  Ctx,
  Field,
  Int,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
} from "type-graphql";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import { MAX_GROUPS } from "../../rankings/query.js";
import type { GroupPage, GroupsRequest } from "../../rankings/rankings.js";
import type { Context } from "../context.js";
import { Cost, type FieldCost } from "../limits/field-cost.js";
import { feed } from "../subscriptions/feeds.js";
import { RankingInput, rankingWork } from "../types/rankings.js";
import { RankingConnection, rankingConnection } from "./connections.js";
import { admitRanking, mayKeepReactants } from "./rankings.js";

const WORK_PER_GROUP = 4;

const GROUPS_COST: FieldCost = {
  length: "groups",
  work(argument) {
    const groups = argument("groups");
    return (
      rankingWork(argument) +
      WORK_PER_GROUP * (Array.isArray(groups) ? Math.min(groups.length, MAX_GROUPS) : 1)
    );
  },
};

@ObjectType({ description: "The top of one group.", simpleResolvers: true })
class GroupRanking {
  @Field(() => String, { description: "The group's name." })
  group!: string;

  @Field(() => RankingConnection, {
    description: "Its first page. Its cursors work in `ranking`, with this group.",
  })
  ranking!: RankingConnection;
}

@ArgsType()
class GroupsArgs {
  @Field(() => RankingInput, { description: "Which ranking, with no `group` and no `where.groups`." })
  of!: RankingInput;

  @Field(() => [String], { description: `The groups, up to ${MAX_GROUPS}.` })
  groups!: string[];

  @Field(() => Int, { defaultValue: DEFAULT_FIRST, description: "The most rows to return for each group." })
  first!: number;
}

function admitted(args: GroupsArgs, context: Context): GroupsRequest {
  admitRanking(args, context);
  return { ...args, maxRows: context.groupRows, keepsReactants: mayKeepReactants(context) };
}

const present = (pages: readonly GroupPage[]): GroupRanking[] =>
  pages.map(({ group, page }) => ({ group, ranking: rankingConnection(page) }));

@Resolver()
export class GroupRankingResolver {
  @Query(() => [GroupRanking], {
    description:
      "The top of each group, in the order given and as of one instant. At most 2,000 rows in all, or fewer if the selection is costly.",
  })
  @Cost(GROUPS_COST)
  async rankings(@Args(() => GroupsArgs) args: GroupsArgs, @Ctx() context: Context) {
    return present(await context.reader.rankings.groups(admitted(args, context)));
  }

  @Subscription(() => [GroupRanking], {
    description: "Every group at once, then those that changed, coalesced.",
    subscribe: feed((args: GroupsArgs, context) => ({
      value: context.tenant.values.groupRankings(admitted(args, context)),
    })),
  })
  @Cost(GROUPS_COST)
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it declares the arguments that `subscribe` reads
  rankingsChanged(@Root() pages: GroupPage[], @Args(() => GroupsArgs) _args: GroupsArgs) {
    return present(pages);
  }
}
