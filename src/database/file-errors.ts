import { getSystemErrorMap } from "node:util";
import { badInput } from "../domain/errors.js";

/** Rethrows a failure of the file system with the path that the user gave. */
export function explainFileError(verb: string, path: string): (error: unknown) => never {
  return (error) => {
    const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw reason ? badInput(`Cannot ${verb} ${path}: ${reason}.`) : error;
  };
}
