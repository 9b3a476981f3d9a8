import { expect, test } from "@jest/globals";
import { withProgressBar } from "../../src/transfer/progress-bar.js";

async function drawn(isTTY) {
  const written = [];
  await withProgressBar({ isTTY, write: (text) => written.push(text) > 0 }, async (onProgress) => {
    onProgress?.("Checking", 2_500_000, undefined);
    onProgress?.("Writing", 1, 2);
  });
  return written.map((text) => text.replace("\r\x1b[2K", ""));
}

test("a terminal gets a bar for each stage, which is cleared at the end", async () => {
  expect(await drawn(true)).toEqual([
    "Checking 2.5 MB",
    `Writing  [${"#".repeat(15)}${"-".repeat(15)}] 50%`,
    "",
  ]);
});

test("a pipe gets nothing", async () => {
  expect(await drawn(false)).toEqual([]);
});
