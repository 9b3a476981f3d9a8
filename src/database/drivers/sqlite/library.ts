/**
 * Finds and loads the better-sqlite3 that suits this Node.
 *
 * Version 13 ships its binaries, but crashes a Node that lacks Node-API 10, which came with Node 22.14. Version 12
 * runs there, but its binary must be fetched or compiled, and it aborts some releases of Node 24. So the wrong
 * version is never loaded, not even as a last resort.
 *
 * package.json accepts either version as "better-sqlite3", and npm picks by the Node that installs. A lock file may
 * hold that name at 12, as ours does, so 13 is also installed as "better-sqlite3-13". Both are optional
 * dependencies, so that no install fails over SQLite.
 */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type BetterSqlite from "better-sqlite3";
import { SetupError } from "../../../domain/errors.js";

const require = createRequire(import.meta.url);

/** The plain name comes first, so that an application with the same version shares one copy with Plaudit. */
const PACKAGE_NAMES = ["better-sqlite3", "better-sqlite3-13"];
// Installing 13 from a lock file makes npm 11 start node-gyp for nothing, and drop the package if that fails.
const SUITABLE =
  Number(process.versions.napi) >= 10
    ? { major: 13, install: "--ignore-scripts better-sqlite3@13", buildScript: "build-release" }
    : { major: 12, install: "better-sqlite3@12", buildScript: "install" };

let library: typeof BetterSqlite | undefined;

function isSuitable(name: string): boolean {
  try {
    const { version } = require(`${name}/package.json`) as { version: string };
    return version.startsWith(`${SUITABLE.major}.`);
  } catch {
    return false;
  }
}

function suitablePackage(): string {
  const name = PACKAGE_NAMES.find(isSuitable);
  if (name) return name;
  throw new SetupError(
    `SQLite on Node ${process.versions.node} needs better-sqlite3 ${SUITABLE.major}, which is not installed. ` +
      `Run \`npm install ${SUITABLE.install}\`, or add it with your own package manager.`,
  );
}

export function sqliteLibraryFolder(): string {
  return dirname(require.resolve(`${suitablePackage()}/package.json`));
}

/**
 * The command that fetches or compiles the binary. Unlike `npm rebuild`, it works whichever package manager
 * installed the library, and also where install scripts are turned off.
 */
export function sqliteBuildCommand(): string {
  return `npm run ${SUITABLE.buildScript} --prefix "${sqliteLibraryFolder()}"`;
}

function load(): typeof BetterSqlite {
  const name = suitablePackage();
  try {
    const Database = require(name) as typeof BetterSqlite;
    // The binary is loaded only when the first database is opened.
    new Database(":memory:").close();
    return Database;
  } catch (cause) {
    const reason = (cause as Error).message.replace(/( Tried:)?\n.*/s, "");
    throw new SetupError(
      `better-sqlite3 has no binary that works on this machine with Node ${process.versions.node} (${reason}). ` +
        `Run \`${sqliteBuildCommand()}\`, which may need Python, make and a C++ compiler.`,
      { cause },
    );
  }
}

/**
 * The better-sqlite3 constructor. Every SQLite file is opened through this one place. If the library cannot be
 * used, it throws a SetupError that gives the command to run.
 */
export function sqliteLibrary(): typeof BetterSqlite {
  return (library ??= load());
}
