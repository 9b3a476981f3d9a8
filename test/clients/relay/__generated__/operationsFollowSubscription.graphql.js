/**
 * @generated SignedSource<<9495b583c12e78b6d0cae0c9c19f6002>>
 * @lightSyntaxTransform
 */

"use strict";

var node = (function () {
  var v0 = [
      {
        kind: "Literal",
        name: "refs",
        value: [
          {
            key: "ada",
            type: "User",
          },
        ],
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
      name: "operationsFollowSubscription",
      selections: [
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "Reactant",
          kind: "LinkedField",
          name: "reactantsChanged",
          plural: true,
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
          storageKey: 'reactantsChanged(refs:[{"key":"ada","type":"User"}])',
        },
      ],
      type: "Subscription",
      abstractKey: null,
    },
    kind: "Request",
    operation: {
      argumentDefinitions: [],
      kind: "Operation",
      name: "operationsFollowSubscription",
      selections: [
        {
          alias: null,
          args: v0 /*:: as any*/,
          concreteType: "Reactant",
          kind: "LinkedField",
          name: "reactantsChanged",
          plural: true,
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
          storageKey: 'reactantsChanged(refs:[{"key":"ada","type":"User"}])',
        },
      ],
    },
    params: {
      cacheID: "4c6773948287518d073fb85872005b55",
      id: null,
      metadata: {},
      name: "operationsFollowSubscription",
      operationKind: "subscription",
      text: 'subscription operationsFollowSubscription {\n  reactantsChanged(refs: [{type: "User", key: "ada"}]) {\n    total {\n      count\n      id\n    }\n    id\n  }\n}\n',
    },
  };
})();

node.hash = "b675be70b5c1a569e0a5a3b8c5288224";

export default node;
