/** Runs asynchronous jobs one after another, in the order they arrive. A failed job holds up no other. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  get idle(): boolean {
    return this.waiting === 0;
  }

  take<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(job);
    const done = (): void => void this.waiting--;
    this.waiting++;
    this.last = result.then(done, done);
    return result;
  }
}
