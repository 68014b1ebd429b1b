import type { AttemptView, Seam } from '../seam'

// A handler's `set` reaches the store through `mutate` and `setState`, which an app may override and
// which have no argument for an author. So the author waits here, for tools to show who wrote.
const authors = new WeakMap<Seam, AttemptView | undefined>()

/** Gives the first write that `write` makes to that attempt. */
export function writeAs(seam: Seam, attempt: AttemptView | undefined, write: () => void): void {
  authors.set(seam, attempt)
  try {
    write()
  } finally {
    authors.delete(seam)
  }
}

export function takeAuthor(seam: Seam): AttemptView | undefined {
  const attempt = authors.get(seam)
  authors.delete(seam)
  return attempt
}
