import type { ReactiveController, ReactiveControllerHost } from "lit";

/** The focused element, looked for inside shadow trees too. */
export function focusedWithin(host: Element): HTMLElement | undefined {
  if (!host.matches(":focus-within")) return undefined;
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused instanceof HTMLElement ? focused : undefined;
}

/** Tells whether the visitor is pointing at an element, or has the keyboard's focus in it. */
export class InteractionController implements ReactiveController {
  private pointing = false;
  private readonly onPressElsewhere = (event: Event): void => {
    if (!event.composedPath().includes(this.host)) this.point(false);
  };

  constructor(private readonly host: ReactiveControllerHost & HTMLElement) {
    host.addController(this);
    host.addEventListener("pointerover", () => this.point(true));
    // A touch sends pointerleave after every tap, so it counts as pointing until the visitor taps elsewhere.
    host.addEventListener("pointerleave", ({ pointerType }) => this.point(pointerType === "touch"));
    // During focusout the next control has no focus yet, so the update waits a turn.
    host.addEventListener("focusout", () => setTimeout(() => host.requestUpdate()));
  }

  get active(): boolean {
    return this.pointing || (focusedWithin(this.host)?.matches(":focus-visible") ?? false);
  }

  hostConnected(): void {
    document.addEventListener("pointerdown", this.onPressElsewhere);
  }

  hostDisconnected(): void {
    document.removeEventListener("pointerdown", this.onPressElsewhere);
    this.pointing = false;
  }

  private point(pointing: boolean): void {
    if (pointing === this.pointing) return;
    this.pointing = pointing;
    this.host.requestUpdate();
  }
}
