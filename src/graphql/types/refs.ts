import { Field, ID, InputType } from "type-graphql";

@InputType({ description: "Something that receives reactions, named by the application's own type and key." })
export class ReactantRef {
  @Field(() => String, { description: "Its kind, such as Article. Up to 64 characters." })
  type!: string;

  @Field(() => ID, {
    description: "The application's id for it. Up to 191 characters, compared byte for byte.",
  })
  key!: string;
}

@InputType({ description: "Someone who reacts, named by the application's own type and key." })
export class ReacterRef {
  @Field(() => String, { defaultValue: "User", description: "Their kind. Up to 64 characters." })
  type!: string;

  @Field(() => ID, { description: "The application's id for them: a token's `sub`." })
  key!: string;
}

@InputType({ description: "At least one list. A reaction is in scope if either list covers its reactant." })
export class DiscountScope {
  @Field(() => [ReacterRef], { nullable: true, description: "Every reactant of these owners." })
  owners?: ReacterRef[] | null;

  @Field(() => [ReactantRef], { nullable: true, description: "These reactants, registered or not." })
  reactants?: ReactantRef[] | null;
}
