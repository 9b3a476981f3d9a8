import { PassThrough } from "node:stream";
import { expect, test } from "@jest/globals";
import { withProgressBar } from "../../src/cli/progress-bar.js";

async function drawn(isTTY) {
  const stream = Object.assign(new PassThrough({ encoding: "utf8" }), { isTTY });
  await withProgressBar(stream, async (onProgress) => onProgress("Writing", 1, 2));
  return stream.read();
}

test("a terminal gets a bar, which is cleared at the end", async () => {
  const text = await drawn(true);
  expect(text).toMatch(/Writing \[={20}-{20}\] 50%/);
  expect(text.endsWith("\x1b[2K")).toBe(true);
});

test("a pipe gets nothing", async () => {
  expect(await drawn(false)).toBeNull();
});
