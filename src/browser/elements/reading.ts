import type { ReactiveController, ReactiveControllerHost } from "lit";

/** The focused element, looked for inside shadow trees too. */
export function focusedWithin(host: Element): HTMLElement | undefined {
  if (!host.matches(":focus-within")) return undefined;
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused instanceof HTMLElement ? focused : undefined;
}

/** Tells whether someone is at an element: pointing at it, or in it with the keyboard. */
export class Reading implements ReactiveController {
  private pointing = false;
  private readonly onPressElsewhere = (event: Event): void => {
    if (!event.composedPath().includes(this.host)) this.point(false);
  };

  constructor(private readonly host: ReactiveControllerHost & HTMLElement) {
    host.addController(this);
    host.addEventListener("pointerover", () => this.point(true));
    // A finger leaves after every tap, so it counts as there until it lands somewhere else.
    host.addEventListener("pointerleave", ({ pointerType }) => this.point(pointerType === "touch"));
    // Between two controls the focus is nowhere for a moment.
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
