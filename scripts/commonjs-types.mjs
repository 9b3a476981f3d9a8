import { writeFileSync } from "node:fs";

const COMMONJS_TYPES = `// @ts-ignore: every Node that Plaudit supports can require an ES module.
export * from "./index.js";
`;

/** Node can require these ES modules, but TypeScript's node16 mode refuses to, unless their types are CommonJS. */
export function writeCommonJsTypes(folder) {
  writeFileSync(`${folder}/index.d.cts`, COMMONJS_TYPES);
}
