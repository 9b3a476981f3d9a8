import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { spawnScript } from "../support/doc-examples.js";
import { signToken } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { eventually } from "../support/waiting.js";

const EXAMPLE = "examples/apollo-client/events.mjs";

test.each(["SIGTERM", "SIGKILL"] as const)(
  "a stock graphql-ws client gets each event once, across restarts by %s",
  async (signal) => {
    const site = deployment(await sqlite.create());
    // This one stays up, and takes the reactions that are made while the client's server is away.
    const other = await site.serve();
    let server = await site.serve();
    const like = async (...keys) => {
      for (const key of keys) await other.user("ada").get(REACT, on(key));
    };
    async function restart(...missed) {
      server.child.kill(signal);
      await server.exited;
      await like(...missed);
      server = await site.serve({ PORT: server.port });
    }
    const env = { PLAUDIT_URL: server.url, PLAUDIT_TOKEN: await signToken("bob") };
    const { output } = spawnScript(EXAMPLE, { cwd: ".", env });
    async function expectEvents(...keys) {
      const lines = ["Following", ...keys.map((key) => `ADDED Like ${key}`)];
      await eventually(() => output.stdout.includes(lines.at(-1)) || output.stderr !== "");
      expect(output).toEqual({ stdout: `${lines.join("\n")}\n`, stderr: "" });
    }

    await expectEvents();
    await restart("a");
    await like("b");
    await expectEvents("a", "b");
    await restart("c");
    await like("d");
    await expectEvents("a", "b", "c", "d");
  },
  90_000,
);
