/** Staff are never kept from the counts, so the API's `sealed` is always false for them. */
export function isSealed({ revealsAt }: { readonly revealsAt: string | null }): boolean {
  return revealsAt !== null && Date.parse(revealsAt) > Date.now();
}
