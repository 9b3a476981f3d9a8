/** Values as they are stored, and over them the values that replace them. Undefined stands for none. */
export class Draft<Value> {
  readonly stored = new Map<string, Value>();
  readonly changed = new Map<string, Value | undefined>();

  /** Each change adds to `undo` the function that takes it back. */
  constructor(private readonly undo: (() => void)[]) {}

  get(key: string): Value | undefined {
    return this.changed.has(key) ? this.changed.get(key) : this.stored.get(key);
  }

  set(key: string, value: Value | undefined): void {
    const before = this.get(key);
    this.undo.push(
      this.changed.has(key) ? () => this.changed.set(key, before) : () => this.changed.delete(key),
    );
    this.changed.set(key, value);
  }
}
