// Fetches or compiles SQLite's binary if this Node has none that works. package.json denies better-sqlite3 its own
// install script, because that would also compile version 12 for a Node that uses version 13.
import { execSync } from "node:child_process";
import { sqliteBuildCommand, sqliteLibrary } from "../dist/database/drivers/sqlite/library.js";

try {
  sqliteLibrary();
} catch {
  try {
    execSync(sqliteBuildCommand(), { stdio: "inherit" });
  } catch (error) {
    // A store on MariaDB or MySQL works without SQLite, so this does not fail the install.
    console.error(`SQLite is not available. ${error.message}`);
  }
}
