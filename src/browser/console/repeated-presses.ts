/** Makes a double click, or Enter held down, press a button once. A second press could turn Hide into Show. */
export function ignoreRepeatedPresses(): void {
  const ignore = (event: Event, isRepeat: boolean): void => {
    if (!isRepeat || !(event.target as Element).closest("button")) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("click", (event) => ignore(event, event.detail > 1), { capture: true });
  addEventListener("keydown", (event) => ignore(event, event.repeat && event.key === "Enter"), {
    capture: true,
  });
}
