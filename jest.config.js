export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  transform: { "\\.ts$": ["ts-jest", { useESM: true, tsconfig: "test/tsconfig.json" }] },
  testTimeout: 60_000,
  // Many suites wait for other processes, so three keep two cores busy.
  maxWorkers: 3,
  // Each suite loads its own copy of TypeORM and Apollo, and Node never frees a VM module.
  workerIdleMemoryLimit: "1500MB",
};
