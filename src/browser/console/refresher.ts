/**
 * Keeps whatever is on screen current, and knows how old it is. Views read again whenever `version` rises. Some of their
 * queries scan whole tables, so the longer a refresh takes, the longer the pause before the next.
 */

const MIN_PAUSE_MS = 10_000;
const MAX_PAUSE_MS = 300_000;
const PAUSE_PER_READ_TIME = 20;
/** A refresh waits until the pointer and the keyboard have been still this long, so that no row moves just before a click. */
const IDLE_MS = 2000;
const TICK_MS = 1000;

export class Refresher {
  version = 0;
  /** When the last refresh that succeeded began. Nothing on screen is older. */
  readAt = Date.now();
  /** Why the last refresh failed, if it did. */
  error: unknown;
  private current: { readonly startedAt: number; error?: unknown } = { startedAt: Date.now() };
  private pendingReads = 0;
  private busySince = 0;
  private dueAt = Date.now() + MIN_PAUSE_MS;
  private lastInputAt = 0;

  constructor(
    private readonly onChange: () => void,
    signal: AbortSignal,
  ) {
    const timer = setInterval(() => this.isDue && this.refresh(), TICK_MS);
    signal.addEventListener("abort", () => clearInterval(timer));
    for (const type of ["pointermove", "pointerdown", "keydown"])
      addEventListener(type, () => (this.lastInputAt = Date.now()), { signal });
  }

  private get isDue(): boolean {
    const dueAt = Math.max(this.dueAt, this.lastInputAt + IDLE_MS);
    return !document.hidden && this.pendingReads === 0 && Date.now() >= dueAt;
  }

  readonly refresh = (): void => {
    this.version++;
    this.current = { startedAt: Date.now() };
    this.dueAt = Date.now() + MIN_PAUSE_MS;
    this.onChange();
  };

  /** Counts a view's read towards the refresh. If it fails and `keepsOldAnswer`, the page is out of date. */
  async track<Value>(read: Promise<Value>, keepsOldAnswer: boolean): Promise<Value> {
    const { current } = this;
    if (this.pendingReads++ === 0) this.busySince = Date.now();
    try {
      return await read;
    } catch (error) {
      if (keepsOldAnswer) current.error = error;
      throw error;
    } finally {
      if (--this.pendingReads === 0) this.finish();
    }
  }

  private finish(): void {
    const pauseMs = Math.min(PAUSE_PER_READ_TIME * (Date.now() - this.busySince), MAX_PAUSE_MS);
    this.dueAt = Math.max(this.dueAt, Date.now() + pauseMs);
    this.error = this.current.error;
    if (!this.error) this.readAt = this.current.startedAt;
    this.onChange();
  }
}
