import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "@jest/globals";
import { callersOf } from "../support/http.js";
import { installation } from "./installation.js";

/** `name` is relative to this folder. */
export const pathOfDump = (name) => fileURLToPath(new URL(name, import.meta.url));
export const readDump = (name) => readFileSync(pathOfDump(name), "utf8");

/** A store as a released program left it. `answers` has what that program told its callers. */
export async function storeFromDump(backend, prefix) {
  const site = await installation(backend);
  await site.runScript(readDump(`${prefix}${backend.dialect}.sql`));
  const answers = readDump(`${prefix}${backend.dialect}.answers.jsonl`)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return { ...site, answers };
}

export async function expectOldAnswers({ answers }, server) {
  for (const { caller = "admin", tenant, questions, replay } of answers) {
    const asking = callersOf(server.url, tenant)[caller];
    for (const { query, variables, data, expired } of questions) {
      if (expired) expect(await asking.code(query, variables)).toBe("CURSOR_EXPIRED");
      else expect(await asking.request(query, variables)).toEqual({ status: 200, data });
    }
    const feed = (await asking.socket()).subscribe(replay.query, replay.variables);
    if (replay.expired) expect(await feed.errorCode()).toBe("CURSOR_EXPIRED");
    else expect(await feed.received(replay.events.length)).toEqual(replay.events);
  }
}
