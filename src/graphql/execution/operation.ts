import {
  Kind,
  OperationTypeNode,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { survey, type Survey } from "./survey.js";

export type Variables = Record<string, unknown>;

/** One operation of a valid document, with what is worked out once for all the requests that repeat it. */
export class Operation {
  readonly survey: Survey;
  readonly fragments = new Map<string, FragmentDefinitionNode>();
  /** The variables' default values, as a client would send them. */
  readonly defaults: Variables = {};
  readonly rootFields: readonly FieldNode[];

  constructor(
    readonly schema: GraphQLSchema,
    readonly document: DocumentNode,
    readonly node: OperationDefinitionNode,
  ) {
    this.survey = survey(schema, document);
    for (const definition of document.definitions)
      if (definition.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(definition.name.value, definition);
    for (const { variable, defaultValue } of node.variableDefinitions ?? [])
      if (defaultValue) this.defaults[variable.name.value] = valueFromASTUntyped(defaultValue);
    this.rootFields = this.fieldsOf(node.selectionSet);
  }

  get name(): string | undefined {
    return this.node.name?.value;
  }

  get subscribes(): boolean {
    return this.node.operation === OperationTypeNode.SUBSCRIPTION;
  }

  get writes(): boolean {
    return this.node.operation === OperationTypeNode.MUTATION;
  }

  get onlyIntrospects(): boolean {
    return this.rootFields.every(({ name }) => name.value === "__schema" || name.value === "__type");
  }

  /** How many fields a selection set has at every level, with fragments spread. */
  countFields(selectionSet = this.node.selectionSet): number {
    return this.fieldsOf(selectionSet).reduce(
      (count, field) => count + 1 + (field.selectionSet ? this.countFields(field.selectionSet) : 0),
      0,
    );
  }

  private fieldsOf({ selections }: SelectionSetNode): FieldNode[] {
    return selections.flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return [selection];
      const isInline = selection.kind === Kind.INLINE_FRAGMENT;
      return this.fieldsOf((isInline ? selection : this.fragments.get(selection.name.value)!).selectionSet);
    });
  }
}
