import type { Pace } from "../fairness/pace.js";
import { interposed, type Queryable, type Source } from "./database.js";

/** The source as one request may use it: every read waits for its turn, and stops when the request does. */
export function pacedSource(source: Source, pace: Pace): Source {
  const givingWay = (snapshot: Queryable): Queryable => interposed(snapshot, (read) => pace.resume(read()));
  return {
    query: (statement) => pace.read((signal) => source.query(statement, signal)),
    queryAll: (statements) => pace.read((signal) => source.queryAll(statements, signal)),
    snapshot: (work, options) => pace.read((signal) => source.snapshot(work, { ...options, signal })),
    scan: (work) => pace.scan((signal) => source.scan((snapshot) => work(givingWay(snapshot)), signal)),
  };
}
