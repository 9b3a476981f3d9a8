/**
 * The application's own migrations: the files named TIME-NAME in migrationsDir that have the mark. Other tools keep
 * such files in ./migrations too, and importing one would run its code, so the mark is looked for in the text.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { importUserModule } from "../../config/load.js";
import { quoted, SetupError } from "../../domain/errors.js";
import type { MigrationStep } from "./migration-step.js";
import { causeOf } from "../wording.js";

const NAME = String.raw`[A-Za-z][\w-]{0,99}`;
const FILE_NAME = new RegExp(String.raw`^(\d{13})-(${NAME})\.[cm]?[jt]s$`);

/** It is an export because compilers drop comments and types. */
const MIGRATION_MARK = "export const plauditMigration = true;";
const STRING_OR_COMMENT =
  /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)|\/\/[^\n]*|\/\*.*?\*\//gs;
const PLAUDIT_IMPORT = /\b(from|import|require)\s*\(?\s*["']plaudit["']/;

function unreadable(path: string, cause: unknown): SetupError {
  return new SetupError(`Cannot read the migration ${path}: ${causeOf(cause)}`, { cause });
}

export class MigrationFile {
  private exports: Promise<Record<string, unknown>> | undefined;

  /** `name` is what the migrations table lists. It leaves out the extension, so a compiled file is the same migration. */
  constructor(
    readonly path: string,
    readonly name: string,
    readonly timestamp: number,
  ) {}

  /** Imports the file when first asked, so that a start with nothing pending compiles nothing. */
  async load(direction: "up" | "down"): Promise<MigrationStep> {
    const exports = await (this.exports ??= importUserModule(this.path)).catch((cause: unknown) => {
      throw unreadable(this.path, cause);
    });
    const step = exports[direction];
    if (typeof step === "function") return step as MigrationStep;
    throw new SetupError(`The migration ${this.path} exports no function ${direction}. Add one.`);
  }

  isMarked(): boolean {
    const code = this.text().replace(STRING_OR_COMMENT, (_comment, string?: string) => string ?? " ");
    return /\bplauditMigration\b/.test(code);
  }

  text(): string {
    try {
      return readFileSync(this.path, "utf8");
    } catch (cause) {
      throw unreadable(this.path, cause);
    }
  }
}

/** Every file with a migration's name, whichever tool it belongs to, oldest first. */
function candidateFiles(folder: string): MigrationFile[] {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const names = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  return names.sort().flatMap((name) => {
    const [, time, title] = FILE_NAME.exec(name) ?? [];
    return time && title ? [new MigrationFile(join(folder, name), title + time, Number(time))] : [];
  });
}

/** Plaudit's migrations, oldest first. */
export function migrationFiles(folder: string): MigrationFile[] {
  const files = new Map<string, MigrationFile>();
  for (const file of candidateFiles(folder)) {
    if (!file.isMarked()) {
      if (!PLAUDIT_IMPORT.test(file.text())) continue;
      throw new SetupError(
        `${file.path} imports from plaudit, but is not marked as its migration. Add the line \`${MIGRATION_MARK}\` ` +
          "to it. If it is another tool's, set migrationsDir to a folder for Plaudit's alone.",
      );
    }
    const twin = files.get(file.name);
    if (twin)
      throw new SetupError(`${twin.path} and ${file.path} are one migration twice. Remove one of them.`);
    files.set(file.name, file);
  }
  return [...files.values()];
}

/** The file of a migration that a store has recorded. The record shows that it is Plaudit's, so it needs no mark. */
export function appliedMigrationFile(folder: string, name: string): MigrationFile | undefined {
  const files = candidateFiles(folder).filter((file) => file.name === name);
  return files.find((file) => file.isMarked()) ?? files[0];
}

/** Says which files lack the mark, and how to add it. It is undefined if there are none. */
export function passedOverNotice(folder: string): string | undefined {
  const others = candidateFiles(folder).filter((file) => !file.isMarked());
  if (others.length === 0) return undefined;
  return (
    `Passed over in ${folder}, as not marked: ${others.map(({ path }) => basename(path)).join(", ")}. ` +
    `If one is a Plaudit migration, add the line \`${MIGRATION_MARK}\` to it.`
  );
}

function stub(typed: boolean): string {
  const step = (direction: string, statement: string): string =>
    (typed ? "" : '/** @type {import("plaudit").MigrationStep} */\n') +
    `export const ${direction}${typed ? ": MigrationStep" : ""} = async (queryRunner, { table, tables }) => {\n` +
    `  // await queryRunner.query(\`${statement}\`);\n};\n`;
  return [
    ...(typed ? ['import type { MigrationStep } from "plaudit";\n'] : []),
    `// Plaudit runs this file because of the next line, and leaves other tools' files alone.\n${MIGRATION_MARK}\n`,
    '// Runs once for each tenant. table("reactions") is that tenant\'s table, quoted for SQL.\n' +
      "// tables.reactions is the same name unquoted, as the query runner's methods take it.\n",
    step("up", 'ALTER TABLE ${table("reactions")} ADD COLUMN reviewed_at BIGINT'),
    step("down", 'ALTER TABLE ${table("reactions")} DROP COLUMN reviewed_at'),
  ].join("\n");
}

/** Writes an empty migration that sorts after all the others, and gives its path. */
export function writeMigrationStub(folder: string, name: string, extension: "ts" | "mjs"): string {
  if (!new RegExp(`^${NAME}$`).test(name)) {
    throw new SetupError(
      `${quoted(name)} cannot name a migration. Use up to 100 letters, digits, _ and -, starting with a letter.`,
    );
  }
  const time = Math.max(Date.now(), (migrationFiles(folder).at(-1)?.timestamp ?? 0) + 1);
  const path = join(folder, `${time}-${name}.${extension}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, stub(extension === "ts"), { flag: "wx" });
  return path;
}
