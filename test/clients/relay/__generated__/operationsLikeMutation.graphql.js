/**
 * @generated SignedSource<<57b2079a6492fc3cdbaeaa3005ddefaf>>
 * @lightSyntaxTransform
 */

"use strict";

var node = (function () {
  var v0 = [
      {
        kind: "Literal",
        name: "input",
        value: {
          reactant: {
            key: "ada",
            type: "User",
          },
          type: "Like",
        },
      },
    ],
    v1 = {
      alias: null,
      args: null,
      kind: "ScalarField",
      name: "count",
      storageKey: null,
    },
    v2 = {
      alias: null,
      args: null,
      kind: "ScalarField",
      name: "id",
      storageKey: null,
    };
  return {
    fragment: {
      argumentDefinitions: [],
      kind: "Fragment",
      metadata: null,
      name: "operationsLikeMutation",
      selections: [
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "ReactPayload",
          kind: "LinkedField",
          name: "react",
          plural: false,
          selections: [
            {
              alias: null,
              args: null,
              concreteType: "Reactant",
              kind: "LinkedField",
              name: "reactant",
              plural: false,
              selections: [
                {
                  alias: null,
                  args: null,
                  concreteType: "ReactionTotal",
                  kind: "LinkedField",
                  name: "total",
                  plural: false,
                  selections: [v1 /*:: as any*/],
                  storageKey: null,
                },
              ],
              storageKey: null,
            },
          ],
          storageKey: 'react(input:{"reactant":{"key":"ada","type":"User"},"type":"Like"})',
        },
      ],
      type: "Mutation",
      abstractKey: null,
    },
    kind: "Request",
    operation: {
      argumentDefinitions: [],
      kind: "Operation",
      name: "operationsLikeMutation",
      selections: [
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "ReactPayload",
          kind: "LinkedField",
          name: "react",
          plural: false,
          selections: [
            {
              alias: null,
              args: null,
              concreteType: "Reactant",
              kind: "LinkedField",
              name: "reactant",
              plural: false,
              selections: [
                {
                  alias: null,
                  args: null,
                  concreteType: "ReactionTotal",
                  kind: "LinkedField",
                  name: "total",
                  plural: false,
                  selections: [v1 /*:: as any*/, v2 /*:: as any*/],
                  storageKey: null,
                },
                v2 /*:: as any*/,
              ],
              storageKey: null,
            },
          ],
          storageKey: 'react(input:{"reactant":{"key":"ada","type":"User"},"type":"Like"})',
        },
      ],
    },
    params: {
      cacheID: "508d3c55a627ee6d5970ea4426a091e5",
      id: null,
      metadata: {},
      name: "operationsLikeMutation",
      operationKind: "mutation",
      text: 'mutation operationsLikeMutation {\n  react(input: {reactant: {type: "User", key: "ada"}, type: "Like"}) {\n    reactant {\n      total {\n        count\n        id\n      }\n      id\n    }\n  }\n}\n',
    },
  };
})();

node.hash = "584d0d30b115d0aded7001a22107b279";

export default node;
