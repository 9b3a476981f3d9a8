import type { WriteStream } from "node:tty";
import type { OnProgress } from "./import/run-import.js";

const WIDTH = 30;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[2K";

/** Shows a bar for as long as `work` takes, if the stream is a terminal. */
export async function withProgressBar<Result>(
  stream: Pick<WriteStream, "isTTY" | "write">,
  work: (onProgress: OnProgress | undefined) => Promise<Result>,
): Promise<Result> {
  if (!stream.isTTY) return work(undefined);
  let drawn = { stage: "", at: 0 };
  const draw: OnProgress = (stage, done, total) => {
    const at = performance.now();
    if (stage === drawn.stage && at - drawn.at < REDRAW_MS) return;
    drawn = { stage, at };
    const share = total ? Math.min(done / total, 1) : undefined;
    const bar =
      share === undefined
        ? `${(done / 1e6).toFixed(1)} MB`
        : `[${"#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH, "-")}] ${Math.floor(share * 100)}%`;
    stream.write(`${CLEAR_LINE}${stage.padEnd(8)} ${bar}`);
  };
  try {
    return await work(draw);
  } finally {
    stream.write(CLEAR_LINE);
  }
}
