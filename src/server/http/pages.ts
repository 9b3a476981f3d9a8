/** The files that the build made for browsers. */
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { send } from "./responses.js";

// Three levels up is the package, from dist and from src alike.
const FOLDER = fileURLToPath(new URL("../../../dist/browser/public/", import.meta.url));

export class Pages {
  private readonly files = sirv(FOLDER, {
    etag: true,
    gzip: true,
    extensions: [],
    setHeaders(response) {
      response.setHeader("cache-control", "no-cache");
      response.setHeader("access-control-allow-origin", "*");
      response.setHeader("x-content-type-options", "nosniff");
      // sirv leaves a file open when its client goes, and does not listen for its errors.
      response.once("pipe", (file: Readable) => {
        file.on("error", () => response.destroy());
        response.once("close", () => file.destroy());
      });
    },
  });

  constructor(private readonly config: { demoTenant: string | null }) {}

  /** Sends the script, style or image at that path, or calls `next` if there is none. */
  sendAsset(
    { method, headers }: IncomingMessage,
    response: ServerResponse,
    path: string,
    next: () => void,
  ): void {
    const url = path === "/plaudit.js" ? path : /^\/assets(\/[\w-]+\.(js|css|svg))$/.exec(path)?.[1];
    if (!url || (method !== "GET" && method !== "HEAD")) return next();
    // sirv throws on some ranges, and nothing here is worth asking for in parts.
    this.files({ url, headers: { ...headers, range: undefined } } as IncomingMessage, response, next);
  }

  async sendPage(response: ServerResponse, name: "console" | "demo" | "playground"): Promise<void> {
    const html = await readFile(join(FOLDER, `${name}.html`), "utf8");
    const page = html.replace("__PLAUDIT_PAGE_CONFIG__", () => JSON.stringify(this.config));
    send(response.setHeader("cache-control", "no-cache"), 200, "text/html; charset=utf-8", page);
  }
}
