import { SingleBar } from "cli-progress";
import type { OnProgress } from "../transfer/import/run-import.js";

/** Shows a bar for as long as `work` takes, if the stream is a terminal. */
export async function withProgressBar<Result>(
  stream: NodeJS.WritableStream,
  work: (onProgress: OnProgress) => Promise<Result>,
): Promise<Result> {
  const format = "{stage} [{bar}] {amount}";
  const bar = new SingleBar({ stream, format, clearOnComplete: true, linewrap: true });
  bar.start(1, 0, { stage: "Checking", amount: "" });
  try {
    return await work((stage, done, total) => {
      const amount = total ? `${Math.floor((100 * done) / total)}%` : `${(done / 1e6).toFixed(1)} MB`;
      bar.update(total ? done / total : 0, { stage, amount });
    });
  } finally {
    bar.stop();
  }
}
