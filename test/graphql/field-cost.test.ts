import "reflect-metadata";
import { expect, test } from "@jest/globals";
import { Arg, buildSchemaSync, Field, FieldResolver, Int, ObjectType, Query, Resolver } from "type-graphql";
import { Cost, unpricedFields } from "../../src/graphql/limits/field-cost.js";

/* eslint-disable @typescript-eslint/no-unused-vars -- a parameter declares an argument */
@ObjectType()
class Thing {
  @Field(() => String) plain;
  @Field(() => [String]) list;
}

@Resolver(() => Thing)
class ThingResolver {
  @Query(() => Thing) root() {}
  @Query(() => Thing) @Cost() pricedRoot() {}
  @Query(() => [Thing]) @Cost() listWithoutLength() {}
  @Query(() => Thing) @Cost() pageWithoutSize(@Arg("first", () => Int) _first) {}
  @FieldResolver(() => Int) resolved() {}
  @FieldResolver(() => Int) @Cost({ work: 3 }) priced() {}
}

test("a root, a list, a page or a resolver that does not say what it costs is found", () => {
  expect(unpricedFields(buildSchemaSync({ resolvers: [ThingResolver] })).sort()).toEqual([
    "Query.listWithoutLength",
    "Query.pageWithoutSize",
    "Query.root",
    "Thing.list",
    "Thing.resolved",
  ]);
});
