import { runInContext } from "node:vm";
import { TestEnvironment } from "jest-environment-node";

const BUILT_INS = `Array, BigInt, Boolean, Buffer, Error, Float64Array, Int32Array, JSON, Map, Math, Number, Object,
  Promise, Reflect, RegExp, Set, String, Symbol, Uint8Array, Uint16Array, Uint32Array, WeakMap`;

/**
 * Jest's own environment, but quicker. There every use of a global, such as `Math`, is a call into Node and through a
 * proxy. A constant of the same name is found first, and costs nothing. So a test cannot replace these built-ins.
 */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.getVmContext());
  }
}
