import { Readable, Writable } from "node:stream";
import { sql } from "../../src/database/sql.js";
import { exportStore } from "../../src/transfer/export/export-store.js";
import { importFile } from "../../src/transfer/files/import-file.js";
import { openTenant } from "../support/tenant.js";

export const STAR = { name: "Star", mass: 1, minRate: 0.5, maxRate: 5 };

/** An open store, with ways to move text in and out of it. */
export async function openStore(backend, config = {}, options = {}) {
  const opened = await openTenant(backend, config, options);
  const { store } = opened.tenant;

  /** `content` is text, bytes or a list of chunks. */
  const load = (content, flags = {}) =>
    importFile(opened.tenant, Readable.from([content].flat().map((chunk) => Buffer.from(chunk))), flags);

  async function dump(format: "csv" | "jsonl" = "jsonl") {
    let text = "";
    const write = (chunk, _encoding, done) => done(null, (text += chunk));
    await exportStore(store, format, new Writable({ write }));
    return text;
  }

  async function records(kind) {
    const all = (await dump()).trim().split("\n");
    return all.map((line) => JSON.parse(line)).filter(({ record }) => record === kind);
  }

  /** Each as `reacter reactant type rate`, oldest row first. */
  async function reactions() {
    return (await records("reaction")).map((it) => `${it.reacter} ${it.reactant} ${it.type} ${it.rate}`);
  }

  /** The state row, which any write at all changes. */
  const state = () => store.database.query(sql`${store.selectState}`);

  return { ...opened, store, load, dump, records, reactions, state };
}

export const lines = (...texts) => `${texts.join("\n")}\n`;

export const POSTS = { set: { reactant_type: "Post" } };
export const LIKES = { set: { reactant_type: "Post", type: "Like" } };
