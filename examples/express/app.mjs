// An Express application with Plaudit inside it. It keeps its own sign-in, and signs a token for each browser.
import { randomUUID } from "node:crypto";
import express from "express";
import { createPlaudit } from "plaudit";

const plaudit = await createPlaudit({
  database: process.env.DATABASE_URL,
  dataDir: process.env.PLAUDIT_DATA_DIR,
  // Only the articles that this application registers can be voted on.
  autoRegister: false,
});

const app = express();
app.use(express.json());
app.use("/plaudit", plaudit.handler);

// A stand-in for the application's own sign-in, which would check a password here.
const sessions = new Map();
app.post("/sign-in", (request, response) => {
  const session = randomUUID();
  sessions.set(session, String(request.body.name));
  response.json({ session });
});

app.get("/plaudit-token", async (request, response) => {
  const name = sessions.get(request.get("x-session"));
  if (name) response.json({ token: await plaudit.signToken({ key: name }) });
  else response.sendStatus(401);
});

const articles = new Map();
app.post("/articles", async (request, response) => {
  const id = randomUUID();
  articles.set(id, request.body.title);
  await plaudit.registerReactants([{ type: "Article", key: id }]);
  response.status(201).json({ id });
});

app.get("/articles", async (_request, response) => {
  const { entries } = await plaudit.ranking({ type: "Article", by: "WILSON" });
  response.json(
    entries.map(({ reactant }) => ({ title: articles.get(reactant.key), votes: reactant.total.weight })),
  );
});

const server = app.listen(process.env.PORT ?? 3000, "127.0.0.1", () => {
  console.log(`Plaudit is at http://127.0.0.1:${server.address().port}/plaudit/graphql`);
});
plaudit.attachSockets(server, "/plaudit/graphql");

process.once("SIGTERM", async () => {
  await plaudit.close();
  server.close();
});

for await (const { kind, type, reacter, reactant } of await plaudit.events()) {
  console.log(JSON.stringify({ kind, type, by: reacter?.key, title: articles.get(reactant.key) }));
}
