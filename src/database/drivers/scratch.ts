/** Imports sort their rows in a temporary SQLite file, whichever database the store is in. */
export { withScratch, type Scratch, type ScratchStatement } from "./sqlite/scratch.js";
