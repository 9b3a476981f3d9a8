/** Runs asynchronous jobs one after another, in the order they arrive. A failed job holds up no other. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(job);
    this.last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}
