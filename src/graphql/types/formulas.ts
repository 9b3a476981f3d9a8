import { Field, InputType, ObjectType } from "type-graphql";

@ObjectType({ description: "A saved way to score a ranking.", simpleResolvers: true })
export class Formula {
  @Field(() => String, { description: "What a ranking's `formula` calls it." })
  name!: string;

  @Field(() => String, { nullable: true, description: "What it is for." })
  description!: string | null;
}

@InputType({ description: "A formula to save." })
export class FormulaInput {
  @Field(() => String, { description: "Names match whatever their letter case." })
  name!: string;

  @Field(() => String, { description: "Its text, of up to 1,000 characters." })
  expression!: string;

  @Field(() => String, {
    nullable: true,
    description: "What it is for, in up to 500 characters. Every reader can see it.",
  })
  description?: string | null;

  @Field(() => Boolean, { nullable: true, description: "True refuses with CONFLICT if the name is taken." })
  onlyIfNew?: boolean | null;
}
