/** What a long read found. It is kept for a few minutes, so that a moderator who looks again need not wait for it again. */
import { LRUCache } from "lru-cache";
import { MINUTE_MS } from "../../domain/time.js";
import type { Store } from "../../storage/store.js";

const LASTS_MS = 5 * MINUTE_MS;
const MAX_PER_STORE = 1000;

export class Findings<Value> {
  private readonly byStore = new WeakMap<Store, LRUCache<string, { value: Value; until: number }>>();

  get(store: Store, key: string): Value | undefined {
    const found = this.byStore.get(store)?.get(key);
    return found && found.until > store.clock.now() ? found.value : undefined;
  }

  set(store: Store, key: string, value: Value): void {
    const kept = this.byStore.get(store) ?? new LRUCache({ max: MAX_PER_STORE });
    this.byStore.set(store, kept.set(key, { value, until: store.clock.now() + LASTS_MS }));
  }
}
