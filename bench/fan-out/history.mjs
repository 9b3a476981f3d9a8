/** What the subscribers liked before: each has one of the 512 possible sets of the posts 1 to 9. */
export function likedBefore(subscriber) {
  return [1, 2, 3, 4, 5, 6, 7, 8, 9].filter((post) => (subscriber >> (post - 1)) & 1);
}
