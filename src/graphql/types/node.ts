import { Field, ID, InterfaceType } from "type-graphql";

@InterfaceType({ description: "An object that `node` can read again by its id." })
export abstract class Node {
  @Field(() => ID, { description: "Opaque and stable, for client caches. No other object has it." })
  id!: string;
}
