/** Loaded into a measured process. Prints its peak resident memory, in kilobytes, as it exits. */
import { existsSync, readFileSync, writeSync } from "node:fs";

const STATUS = "/proc/self/status";

process.on("exit", () => {
  // On Linux, maxRSS starts from that of the parent process.
  const own = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
  writeSync(process.stderr.fd, `peak ${own ?? process.resourceUsage().maxRSS}\n`);
});
