import { spawnSync } from "node:child_process";

/** The ids of a process's children. */
export function childrenOf(pid) {
  const { stdout, error } = spawnSync("pgrep", ["-P", String(pid)], { encoding: "utf8" });
  if (error) throw error;
  return stdout.split("\n").filter(Boolean).map(Number);
}
