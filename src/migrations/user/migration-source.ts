/**
 * Tells Plaudit's migrations from other tools' by their text. Many tools keep files named TIME-NAME in ./migrations,
 * and many of those export `up` and `down`. Importing a file to look at it would already run its code.
 */

/** The line that declares a file to be Plaudit's. It is an export because compilers drop comments and types. */
export const MIGRATION_MARK = "export const plauditMigration = true;";

const STRING_OR_COMMENT =
  /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)|\/\/[^\n]*|\/\*.*?\*\//gs;

/** What `make-migration` has always written: the import of the type, in code or in JSDoc, and the opening comment. */
const STUB_TRACES = [
  /\bMigrationStep\b[^;{}]*\}\s*from\s*["']plaudit["']/,
  /import\(["']plaudit["']\)\.MigrationStep\b/,
  /Runs once for each tenant\. table\(/,
];

const NAME_FIELD = String.raw`(?:table|tables|tenant|tablePrefix)\b`;
const FIRST_PARAMETER = String.raw`\(\s*[\w$]+\s*(?::[^,()]+)?,\s*`;

/** A step's parameters, which are all that is left of a stub once it is compiled without comments. */
const STEP_PARAMETERS = [
  // As in `(runner, { table }) =>` or `function up(runner, { table }) {`.
  new RegExp(String.raw`${FIRST_PARAMETER}\{(?:[^{}]*,)?\s*${NAME_FIELD}[^{}]*\}[^()]*\)\s*(?:=>|\{|:)`),
  // As in `(runner, names) =>`, followed by `names.table`.
  new RegExp(
    String.raw`${FIRST_PARAMETER}([\w$]+)\s*(?::[^,()]+)?\)\s*(?:=>|\{|:).*?(?<![\w$.])\1\.${NAME_FIELD}`,
    "s",
  ),
  // As in `up = async (queryRunner) =>`. Only TypeORM shares that name, and its migrations are classes.
  /\bup\s*(?:[:=]\s*(?:async\s*)?(?:function\s*\w*\s*)?\(?|\()\s*_?queryRunner\b/,
];

/** TypeORM requires the name of a migration's class to end in its time. */
const TYPEORM_CLASS = /\bclass\s+[\w$]*\d{13}\b|\d{13}\s*=\s*class\b|\bimplements\s+MigrationInterface\b/;

/** Whether the code exports `name`, in one of the ways that people and compilers write an export. */
function hasExport(code: string, name: string): boolean {
  return [
    String.raw`\bexport\s+(?:const|let|var|(?:async\s+)?function)\s+${name}\b`,
    String.raw`\bexport\s*\{[^}]*\b${name}\s*[,}]`,
    String.raw`\bexports\.${name}\s*=`,
    String.raw`(?:\bmodule\.exports\s*=|\bexport\s+default)\s*\{(?:.*?[\s,])?${name}\s*[:,(}]`,
    // esbuild and SWC list the exports of a CommonJS file as getters.
    String.raw`[{,]\s*(?:get\s+${name}\s*\(|${name}\s*:\s*(?:\(\)\s*=>|function\s*\(\)))`,
  ].some((pattern) => new RegExp(pattern, "s").test(code));
}

/** A file is Plaudit's if it has the mark, or if it still looks like a stub from before stubs had the mark. */
export function isPlauditMigration(source: string): boolean {
  const code = source.replace(STRING_OR_COMMENT, (_comment, string?: string) => string ?? " ");
  if (hasExport(code, "plauditMigration")) return true;
  if (TYPEORM_CLASS.test(code)) return false;
  if (STUB_TRACES.some((trace) => trace.test(source))) return true;
  return hasExport(code, "up") && STEP_PARAMETERS.some((parameters) => parameters.test(code));
}
