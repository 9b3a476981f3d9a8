/**
 * @generated SignedSource<<24bb7bd5eb14254defc5caf6ba36355f>>
 * @lightSyntaxTransform
 */

"use strict";

var node = (function () {
  var v0 = [
      {
        kind: "Literal",
        name: "ref",
        value: {
          key: "ada",
          type: "User",
        },
      },
    ],
    v1 = {
      alias: null,
      args: null,
      kind: "ScalarField",
      name: "id",
      storageKey: null,
    },
    v2 = {
      alias: null,
      args: null,
      kind: "ScalarField",
      name: "registered",
      storageKey: null,
    },
    v3 = {
      alias: null,
      args: null,
      kind: "ScalarField",
      name: "count",
      storageKey: null,
    };
  return {
    fragment: {
      argumentDefinitions: [],
      kind: "Fragment",
      metadata: null,
      name: "operationsBothQuery",
      selections: [
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "Reactant",
          kind: "LinkedField",
          name: "reactant",
          plural: false,
          selections: [
            v1 /*:: as any*/,
            v2 /*:: as any*/,
            {
              alias: null,
              args: null,
              concreteType: "ReactionTotal",
              kind: "LinkedField",
              name: "total",
              plural: false,
              selections: [v3 /*:: as any*/],
              storageKey: null,
            },
          ],
          storageKey: 'reactant(ref:{"key":"ada","type":"User"})',
        },
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "Reacter",
          kind: "LinkedField",
          name: "reacter",
          plural: false,
          selections: [v2 /*:: as any*/],
          storageKey: 'reacter(ref:{"key":"ada","type":"User"})',
        },
      ],
      type: "Query",
      abstractKey: null,
    },
    kind: "Request",
    operation: {
      argumentDefinitions: [],
      kind: "Operation",
      name: "operationsBothQuery",
      selections: [
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "Reactant",
          kind: "LinkedField",
          name: "reactant",
          plural: false,
          selections: [
            v1 /*:: as any*/,
            v2 /*:: as any*/,
            {
              alias: null,
              args: null,
              concreteType: "ReactionTotal",
              kind: "LinkedField",
              name: "total",
              plural: false,
              selections: [v3 /*:: as any*/, v1 /*:: as any*/],
              storageKey: null,
            },
          ],
          storageKey: 'reactant(ref:{"key":"ada","type":"User"})',
        },
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "Reacter",
          kind: "LinkedField",
          name: "reacter",
          plural: false,
          selections: [v2 /*:: as any*/, v1 /*:: as any*/],
          storageKey: 'reacter(ref:{"key":"ada","type":"User"})',
        },
      ],
    },
    params: {
      cacheID: "66189e0092ca8d980d013024c1df9246",
      id: null,
      metadata: {},
      name: "operationsBothQuery",
      operationKind: "query",
      text: 'query operationsBothQuery {\n  reactant(ref: {type: "User", key: "ada"}) {\n    id\n    registered\n    total {\n      count\n      id\n    }\n  }\n  reacter(ref: {type: "User", key: "ada"}) {\n    registered\n    id\n  }\n}\n',
    },
  };
})();

node.hash = "0a8291e70f0408908172434a83296927";

export default node;
