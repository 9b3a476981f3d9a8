/**
 * Jest's transformer. It removes the types, which nothing checks in a test. It also puts each suite into a `describe`
 * named after its file, so that its hooks stay its own among the other suites of its group.
 */
import { relative } from "node:path";
import { transformSync } from "esbuild";

const OPENING_IMPORTS = /^(?:\s*(?:\/\/.*|\/\*[^]*?\*\/))*(?:\s*import [^;]*;)*/;
const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } };

function inOwnDescribe(source, name) {
  const [imports] = OPENING_IMPORTS.exec(source);
  return `${imports} globalThis.describe(${JSON.stringify(name)}, () => {${source.slice(imports.length)}});`;
}

export default {
  process(source, sourcefile, { config }) {
    const isSuite = sourcefile.endsWith(".test.ts");
    const text = isSuite ? inOwnDescribe(source, relative(config.rootDir, sourcefile)) : source;
    return transformSync(text, { sourcefile, loader: "ts", format: "esm", sourcemap: "inline", tsconfigRaw });
  },
};
