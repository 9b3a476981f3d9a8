/** Uses a value that may be a promise, and makes none when it is not: a promise per field is most of a large result's cost. */
export function whenReady<Value, Result>(
  value: Value | Promise<Value>,
  use: (value: Value) => Result,
): Result | Promise<Result> {
  return value instanceof Promise ? value.then(use) : use(value);
}
