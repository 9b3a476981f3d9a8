import { spawn } from "node:child_process";
import { expect, test } from "@jest/globals";
import { startPlaudit, tokenFor } from "../browser/support/plaudit.js";
import { cleanUp } from "../support/backends.js";
import { eventually } from "../support/waiting.js";

test("Apollo Client's cache follows a mutation and a subscription by id", async () => {
  const plaudit = await startPlaudit();
  const example = spawn(process.execPath, ["examples/apollo-client/main.mjs"], {
    env: { PLAUDIT_URL: plaudit.url, PLAUDIT_TOKEN: await tokenFor("alice") },
  });
  cleanUp(() => example.kill());
  let output = "";
  for (const stream of [example.stdout, example.stderr]) stream.on("data", (text) => (output += text));

  await eventually(() => expect(output).toBe("Likes: 0\nLikes: 1, yours among them\n"), 30_000);
  await plaudit.react("bob", { type: "Post", key: "hello-world" });
  await eventually(() => expect(output).toMatch(/them\nLikes: 2, yours among them\n$/));

  await plaudit.stop();
  await plaudit.start();
  await plaudit.react("cy", { type: "Post", key: "hello-world" });
  await eventually(() => expect(output).toMatch(/them\nLikes: 3, yours among them\n$/));
});
