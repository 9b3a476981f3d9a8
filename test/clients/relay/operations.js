// After a change, run `npx relay-compiler` in this folder, and then `npm run format` and `npx eslint --fix`.
// The compiler is over 100 MB, so it is not among the dependencies.
import { graphql } from "relay-runtime";

export const both = graphql`
  query operationsBothQuery {
    reactant(ref: { type: "User", key: "ada" }) {
      id
      registered
      total {
        count
      }
    }
    reacter(ref: { type: "User", key: "ada" }) {
      registered
    }
  }
`;

export const node = graphql`
  query operationsNodeQuery($id: ID!) {
    node(id: $id) {
      ... on Reactant {
        key
      }
    }
  }
`;

export const like = graphql`
  mutation operationsLikeMutation {
    react(input: { reactant: { type: "User", key: "ada" }, type: "Like" }) {
      reactant {
        total {
          count
        }
      }
    }
  }
`;

export const follow = graphql`
  subscription operationsFollowSubscription {
    reactantsChanged(refs: [{ type: "User", key: "ada" }]) {
      total {
        count
      }
    }
  }
`;
