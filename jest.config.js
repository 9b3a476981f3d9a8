// A test must open a file with the same better-sqlite3 as src/database/drivers/sqlite/library.ts picks for this Node.
const sqliteForThisNode =
  Number(process.versions.napi) >= 10 ? { "^better-sqlite3$": "better-sqlite3-13" } : {};

// These take half of the time, mostly to start browsers, compilers and commands.
const SLOW_SUITES = [
  "browser/",
  "cli/.*-command",
  "examples/resuming",
  "fairness/deadline",
  "fairness/taking-turns",
  "faults/restore",
  "library/package",
  "migrations/upgrade",
];
const leftOut = process.env.TEST_SLOW ? [] : SLOW_SUITES;
if (leftOut.length > 0) process.stderr.write(`Left out without TEST_SLOW=1: ${leftOut.join(", ")}\n`);

export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  testPathIgnorePatterns: leftOut.map((suite) => `<rootDir>/test/${suite}`),
  extensionsToTreatAsEsm: [".ts"],
  // Tests name the source, and get what the build made of it. Only the browser's modules are not all built.
  moduleNameMapper: {
    "^(?:\\.\\./)+src/(?!browser/)(.*)$": "<rootDir>/dist/$1",
    "^(\\.{1,2}/.*)\\.js$": "$1",
    ...sqliteForThisNode,
  },
  transform: { "\\.ts$": "<rootDir>/test/support/strip-types.mjs" },
  testTimeout: 120_000,
  maxWorkers: 2,
  // Each suite loads its own copy of TypeORM and Apollo, and Node never frees a VM module.
  workerIdleMemoryLimit: "1500MB",
  // On a busy machine, freeing such a heap can take longer than the half second after which Jest reports a leak.
  workerGracefulExitTimeout: 3000,
};
