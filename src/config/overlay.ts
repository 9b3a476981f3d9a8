/** `base` with the values that `over` sets. An undefined one sets nothing. */
export function overlay<Base extends object>(base: Base, over: Partial<Base> = {}): Base {
  return { ...base, ...Object.fromEntries(Object.entries(over).filter(([, value]) => value !== undefined)) };
}
