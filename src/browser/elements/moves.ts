import { focusedWithin } from "./interaction.js";

const TIMING = { duration: 450, easing: "cubic-bezier(0.2, 0.8, 0.2, 1)" };

/** Runs `reorder`, then slides each row from where it was, and gives back the focus that moving it took. */
export function animateMoves(host: Element, reorder: () => void): void {
  const rows = (): HTMLElement[] => [...(host.shadowRoot ?? host).querySelectorAll("li")];
  // Measured from the host, as the browser may scroll to keep what is on screen in place.
  const topOf = (row: Element): number => row.getBoundingClientRect().top - host.getBoundingClientRect().top;
  const before = new Map(rows().map((row) => [row, topOf(row)]));
  const focused = focusedWithin(host);

  reorder();

  if (focused && focusedWithin(host) !== focused) focused.focus({ preventScroll: true });
  if (before.size === 0 || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  for (const row of rows()) for (const running of row.getAnimations()) running.cancel();
  for (const [row, top] of rows().map((row) => [row, topOf(row)] as const)) {
    const from = before.get(row);
    if (from === undefined) row.animate({ opacity: [0, 1] }, TIMING);
    else if (from !== top) row.animate({ translate: [`0 ${from - top}px`, "0 0"] }, TIMING);
  }
}
