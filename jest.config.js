import { existsSync, statfsSync } from "node:fs";
import { OPTIMISE_LATE } from "./test/support/v8-flags.mjs";

// A commit to a file in memory waits for no disk, and what a killed process wrote is still there.
const MEMORY = "/dev/shm";
if (existsSync(MEMORY) && statfsSync(MEMORY).bavail * statfsSync(MEMORY).bsize > 2 ** 31)
  process.env.TMPDIR ??= MEMORY;

// No test needs them, and reading them triples the start of each of the hundreds of processes that scan SQLite.
delete process.env.NODE_EXTRA_CA_CERTS;

// Jest's workers inherit these. With more room for new objects, they collect garbage less often.
process.execArgv.push(...OPTIMISE_LATE, "--min-semi-space-size=64", "--max-semi-space-size=64");

// A test must open a file with the same better-sqlite3 as src/database/drivers/sqlite/library.ts picks for this Node.
const sqliteForThisNode =
  Number(process.versions.napi) >= 10 ? { "^better-sqlite3$": "better-sqlite3-13" } : {};

export default {
  roots: ["<rootDir>/test"],
  // Jest loads TypeORM and Apollo anew for each of these, which takes seconds. So each imports many suites.
  testMatch: ["<rootDir>/test/groups/*.ts"],
  testEnvironment: "<rootDir>/test/support/environment.mjs",
  testSequencer: "<rootDir>/test/support/sequencer.mjs",
  extensionsToTreatAsEsm: [".ts"],
  // Tests name the source, and get what the build made of it. The browser's modules are built only as bundles.
  moduleNameMapper: {
    "^(?:\\.\\./)+src/(?!browser/)(.*)$": "<rootDir>/dist/$1",
    "^(\\.{1,2}/.*)\\.js$": "$1",
    ...sqliteForThisNode,
  },
  transform: { "\\.ts$": "<rootDir>/test/support/transformer.mjs" },
  setupFilesAfterEnv: ["<rootDir>/test/support/stack-traces.mjs"],
  restoreMocks: true,
  testTimeout: 120_000,
  maxWorkers: 3,
  // Each group gets a new process: Node never frees its modules, and SQLite's addon keeps the first group's Error class.
  workerIdleMemoryLimit: "1MB",
  // On a busy machine, freeing such a heap can take longer than the half second after which Jest reports a leak.
  workerGracefulExitTimeout: 3000,
};
