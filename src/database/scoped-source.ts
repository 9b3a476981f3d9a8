import type { RequestScope } from "../fairness/request-scope.js";
import { interposed, type Queryable, type Source } from "./database.js";

/** The source as one request may use it: every read waits for its turn, and stops when the request does. */
export function scopedSource(source: Source, scope: RequestScope): Source {
  const yielding = (snapshot: Queryable): Queryable => interposed(snapshot, (read) => scope.resume(read()));
  return {
    query: (statement) => scope.read((signal) => source.query(statement, signal)),
    queryAll: (statements) => scope.read((signal) => source.queryAll(statements, signal)),
    snapshot: (work, options) => scope.read((signal) => source.snapshot(work, { ...options, signal })),
    scan: (work) => scope.scan((signal) => source.scan((snapshot) => work(yielding(snapshot)), signal)),
  };
}
