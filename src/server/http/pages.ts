/** The files that the build made for browsers. They are read and compressed once, when first asked for. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import type { ServerResponse } from "node:http";
import { extname } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { send } from "./responses.js";

// Three levels up is the package, from dist and from src alike.
const FOLDER = new URL("../../../dist/browser/public/", import.meta.url);

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
  ".woff2": "font/woff2",
};

interface Loaded {
  readonly plain: Buffer;
  readonly zipped: Buffer;
  readonly etag: string;
}

export class Pages {
  /** Only these names are ever opened, so no request can name a path. */
  private readonly names = new Set(existsSync(FOLDER) ? readdirSync(FOLDER) : []);
  private readonly loaded = new Map<string, Promise<Loaded>>();

  constructor(private readonly config: { demoTenant: string | null }) {}

  has(name: string): boolean {
    return this.names.has(name);
  }

  async send(response: ServerResponse, name: string): Promise<void> {
    const loading = this.loaded.get(name) ?? this.load(name);
    this.loaded.set(name, loading);
    const { plain, zipped, etag } = await loading;
    const { headers } = response.req;
    response
      .setHeader("etag", etag)
      .setHeader("cache-control", "no-cache")
      .appendHeader("vary", "accept, accept-encoding");
    if (headers["if-none-match"] === etag) return void response.writeHead(304).end();
    const zip = /\bgzip\b(?!;q=0(\.0*)?(,|$))/.test(headers["accept-encoding"] ?? "");
    if (zip) response.setHeader("content-encoding", "gzip");
    send(response, 200, TYPES[extname(name)] ?? "application/octet-stream", zip ? zipped : plain);
  }

  private async load(name: string): Promise<Loaded> {
    let plain = await readFile(new URL(name, FOLDER));
    if (name.endsWith(".html")) {
      plain = Buffer.from(
        plain.toString().replace("__PLAUDIT_PAGE_CONFIG__", () => JSON.stringify(this.config)),
      );
    }
    const etag = `W/"${createHash("sha256").update(plain).digest("base64url").slice(0, 20)}"`;
    return { plain, zipped: await promisify(gzip)(plain), etag };
  }
}
