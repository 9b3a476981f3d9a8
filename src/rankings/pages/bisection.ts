/** The first index from `low` to before `high` that does not pass, or `high`. Those that pass must all come first. */
export function firstFailing(low: number, high: number, passes: (index: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
