/** Jest's transformer. The tests are not type-checked, so removing their types is all there is to do. */
import { transformSync } from "esbuild";

export default {
  process: (source, sourcefile) =>
    transformSync(source, { sourcefile, loader: "ts", format: "esm", target: "node20", sourcemap: true }),
};
