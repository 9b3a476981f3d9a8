import {
  GraphQLError,
  Kind,
  OperationTypeNode,
  type DefinitionNode,
  type DirectiveNode,
  type SelectionSetNode,
  type ValidationRule,
} from "graphql";

function directivesIn({ selections }: SelectionSetNode): DirectiveNode[] {
  return selections.flatMap((selection) => [
    ...(selection.directives ?? []),
    ...(selection.kind === Kind.INLINE_FRAGMENT ? directivesIn(selection.selectionSet) : []),
  ]);
}

/**
 * Without its one root field a subscription has nothing to follow. One of graphql-js's own rules throws when a variable
 * decides that, so this one looks first, and takes the document out of the visit. It must come after DocumentSizeRule.
 */
export const UnconditionalSubscriptionRule: ValidationRule = (context) => ({
  Document({ definitions }) {
    const rootName = context.getSchema().getSubscriptionType()?.name;
    const rootDirectives = (it: DefinitionNode): DirectiveNode[] =>
      (it.kind === Kind.OPERATION_DEFINITION && it.operation === OperationTypeNode.SUBSCRIPTION) ||
      (it.kind === Kind.FRAGMENT_DEFINITION && it.typeCondition.name.value === rootName)
        ? directivesIn(it.selectionSet)
        : [];
    const [directive] = definitions.flatMap(rootDirectives);
    if (!directive) return undefined;
    const message = "A subscription's root field cannot be conditional. Remove the directive.";
    context.reportError(new GraphQLError(message, { nodes: directive }));
    return null;
  },
});
