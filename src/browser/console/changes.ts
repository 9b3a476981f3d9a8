/** Sends the console's mutations, and says what each did. */
import { hasCode } from "../client/errors.js";
import type { Operation } from "../client/operations.js";
import type { Api } from "./api.js";
import { JOB_POLL_MS, newestEntries } from "./job-progress.js";
import type { ModerationAction } from "./schema-types.js";

/** Shows and returns the notice that `work` gives. The page is refreshed even if it fails, as it may be partly done. */
async function report(api: Api, work: () => Promise<string>): Promise<string> {
  api.notify("");
  try {
    const notice = await work();
    api.notify(notice);
    return notice;
  } catch (error) {
    if (!hasCode(error, "OFFLINE")) throw error;
    throw new Error("No answer came. It may have been done all the same, so look before you try again.", {
      cause: error,
    });
  } finally {
    api.refresher.refresh();
  }
}

/** Sends a mutation, and shows `notice` once it is done. */
export async function change<Data, Variables>(
  api: Api,
  notice: string,
  mutation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<void> {
  await report(api, () => api.request(mutation, variables).then(() => notice));
}

/**
 * Like `change`, for a mutation that starts a job, which can take minutes. If its answer is slow or lost, a new entry of
 * that `action` in the record shows that it was accepted, and this does not wait for the job to finish.
 */
export function startJob<Data, Variables>(
  api: Api,
  notice: string,
  action: ModerationAction,
  mutation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<string> {
  return report(api, async () => {
    const known = new Set((await newestEntries(api)).map(({ id }) => id));
    const answer = api.request(mutation, variables).then(
      () => "answered" as const,
      (error: unknown) => ({ error }),
    );
    for (;;) {
      const pause = new Promise<void>((resolve) => setTimeout(resolve, JOB_POLL_MS));
      const outcome = await Promise.race([answer, pause]);
      if (outcome === "answered") return notice;
      if (outcome && !hasCode(outcome.error, "OFFLINE", "UNAVAILABLE")) throw outcome.error;
      const entries = await newestEntries(api).catch(() => []);
      const entry = entries.find((it) => it.action === action && !known.has(it.id));
      if (entry) return entry.finished ? notice : "Started. It goes on if you close this page.";
      if (outcome) throw outcome.error;
    }
  });
}
