/** Stock Apollo Server with Plaudit's schema, on bare node:http, which is the quickest way to serve it. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { ApolloServer, HeaderMap } from "@apollo/server";
import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";

export async function serveStockApollo(resolvers, contextOf = () => ({})) {
  const typeDefs = readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8");
  const plugins = [ApolloServerPluginCacheControlDisabled()];
  const apollo = new ApolloServer({ typeDefs, resolvers, plugins, stopOnTerminationSignals: false });
  await apollo.start();

  async function answer(request, text, response) {
    const { method, headers } = request;
    const answered = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method,
        headers: new HeaderMap(Object.entries(headers)),
        search: "",
        body: JSON.parse(text),
      },
      context: async () => contextOf(request),
    });
    response.statusCode = answered.status ?? 200;
    for (const [name, value] of answered.headers) response.setHeader(name, value);
    response.end(answered.body.string);
  }

  const server = createServer((request, response) => {
    let text = "";
    request.on("data", (chunk) => (text += chunk)).on("end", () => answer(request, text, response));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  console.log(`http://127.0.0.1:${server.address().port}/graphql`);
}
