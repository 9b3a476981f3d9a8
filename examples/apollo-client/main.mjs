// Shows a post's likes, likes it, then follows it live. Run: PLAUDIT_TOKEN=… node main.mjs
import { gql } from "@apollo/client";
import WebSocket from "ws";
import { connect } from "./client.mjs";

const LIKES = gql`
  fragment Likes on Reactant {
    id
    likes: counter(type: "Like") {
      count
      viewerHasReacted
    }
  }
`;

const READ = gql`
  query Read($post: ReactantRef!) {
    reactant(ref: $post) {
      ...Likes
    }
  }
  ${LIKES}
`;

const LIKE = gql`
  mutation Like($post: ReactantRef!) {
    react(input: { reactant: $post, type: "Like" }) {
      reactant {
        ...Likes
      }
    }
  }
  ${LIKES}
`;

const FOLLOW = gql`
  subscription Follow($post: ReactantRef!) {
    reactantsChanged(refs: [$post]) {
      ...Likes
    }
  }
  ${LIKES}
`;

const { PLAUDIT_URL: url = "http://127.0.0.1:4000/graphql", PLAUDIT_TOKEN, TOKEN_URL } = process.env;
if (!PLAUDIT_TOKEN && !TOKEN_URL) throw new Error("Set PLAUDIT_TOKEN. `npx plaudit token alice` prints one.");

// TOKEN_URL is a route of your application that answers with a new token, as plain text.
const getToken = async () => (TOKEN_URL ? (await fetch(TOKEN_URL)).text() : PLAUDIT_TOKEN);

const apollo = connect({ url, getToken, WebSocket });
const variables = { post: { type: "Post", key: "hello-world" } };

await apollo.query({ query: READ, variables });

// This stands for a component. It reads the cache alone, so whatever it prints got there by `id`.
apollo.watchQuery({ query: READ, variables, fetchPolicy: "cache-only" }).subscribe(({ data }) => {
  const { count, viewerHasReacted } = data.reactant.likes;
  console.log(`Likes: ${count}${viewerHasReacted ? ", yours among them" : ""}`);
});

// Neither of these has an `update` function or a refetch.
await apollo.mutate({ mutation: LIKE, variables });
apollo.subscribe({ query: FOLLOW, variables }).subscribe(({ error }) => {
  if (error) console.error(error.message);
});
