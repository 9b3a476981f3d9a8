import { buildSync } from "esbuild";

const DIST = "./packages/plaudit-client/dist";

/** A page of this folder as one script, with the built plaudit-client and React's development build. */
export function bundle(page, options = {}) {
  return buildSync({
    entryPoints: [`test/browser/support/${page}`],
    alias: {
      "plaudit-client": `${DIST}/client/index.js`,
      "plaudit-client/elements": `${DIST}/elements/index.js`,
      "plaudit-client/react": `${DIST}/react/index.js`,
    },
    jsx: "automatic",
    bundle: true,
    write: false,
    ...options,
  }).outputFiles[0].text;
}
