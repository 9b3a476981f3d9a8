// A test must open a file with the same better-sqlite3 as src/database/drivers/sqlite/library.ts picks for this Node.
const sqliteForThisNode =
  Number(process.versions.napi) >= 10 ? { "^better-sqlite3$": "better-sqlite3-13" } : {};

export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", ...sqliteForThisNode },
  transform: { "\\.ts$": ["ts-jest", { useESM: true, tsconfig: "test/tsconfig.json" }] },
  testTimeout: 120_000,
  maxWorkers: 2,
  // Each suite loads its own copy of TypeORM and Apollo, and Node never frees a VM module.
  workerIdleMemoryLimit: "1500MB",
};
