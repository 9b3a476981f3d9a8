/** The elements' types in JSX. It defines no element: importing `plaudit-client/elements` does. */
import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { PlauditEvents } from "../elements/events.js";
import type * as Elements from "../elements/types.js";

/** `reactantType` becomes `reactant-type`. A server renders only attributes, so JSX uses their names. */
type AttributeName<Property> = Property extends `${infer Letter}${infer Rest}`
  ? `${Letter extends Lowercase<Letter> ? Letter : `-${Lowercase<Letter>}`}${AttributeName<Rest>}`
  : "";

type Attributes<Properties> = {
  [Property in keyof Properties as AttributeName<Property>]?: Properties[Property];
};
type Handlers = { [Name in keyof PlauditEvents as `on${Name}`]?: (event: PlauditEvents[Name]) => void };

/** The props of one element, of which those named in `Needed` must be given. */
type Props<Element, Properties, Needed extends string> = DetailedHTMLProps<HTMLAttributes<Element>, Element> &
  Attributes<Properties> &
  Handlers &
  Record<Needed, string>;

export interface PlauditElements {
  "plaudit-reactions": Props<
    Elements.PlauditReactions,
    Elements.ReactionsProperties,
    "reactant-type" | "reactant-key"
  >;
  "plaudit-ranking": Props<Elements.PlauditRanking, Elements.RankingProperties, "reactant-type">;
  "plaudit-distribution": Props<
    Elements.PlauditDistribution,
    Elements.DistributionProperties,
    "reactant-type" | "reactant-key"
  >;
  "plaudit-budget": Props<
    Elements.PlauditBudget,
    Elements.BudgetProperties,
    "reactant-type" | "reaction-type"
  >;
  "plaudit-poll": Props<
    Elements.PlauditPoll,
    Elements.PollProperties,
    "reactant-type" | "reaction-type" | "group"
  >;
}

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- React's way to add tags */
declare module "react" {
  namespace JSX {
    interface IntrinsicElements extends PlauditElements {}
  }
}
