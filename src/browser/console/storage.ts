/** A record in the browser's storage. Where the browser forbids storage, it is always empty. */
export class StoredRecord<Value> {
  private readonly item: string;

  constructor(
    private readonly area: "sessionStorage" | "localStorage",
    name: string,
  ) {
    // One origin can have several servers under different paths.
    this.item = `plaudit:${location.pathname}:${name}`;
  }

  get(key: string): Value | undefined {
    return this.read().get(key);
  }

  /** Undefined removes the key. */
  set(key: string, value: Value | undefined): void {
    this.write([...this.read().set(key, value)].filter(([, kept]) => kept !== undefined));
  }

  clear(): void {
    this.write([]);
  }

  private read(): Map<string, Value | undefined> {
    try {
      return new Map(JSON.parse(window[this.area].getItem(this.item) ?? "[]") as [string, Value][]);
    } catch {
      return new Map();
    }
  }

  private write(entries: unknown[]): void {
    try {
      window[this.area].setItem(this.item, JSON.stringify(entries));
    } catch {
      // The console works without it, until the next reload.
    }
  }
}
