import type { Attempt } from '../actions/call'
import type { Runtime } from '../actions/runtime'

// A handler's `set` reaches the store through `mutate` and `setState`, which an app may override and
// which have no argument for an author. So the author waits here, for tools to show who wrote.
const authors = new WeakMap<Runtime, Attempt | undefined>()

/** Gives the first write that `write` makes to that attempt. */
export function writeAs(runtime: Runtime, attempt: Attempt | undefined, write: () => void): void {
  authors.set(runtime, attempt)
  try {
    write()
  } finally {
    authors.delete(runtime)
  }
}

export function takeAuthor(runtime: Runtime): Attempt | undefined {
  const attempt = authors.get(runtime)
  authors.delete(runtime)
  return attempt
}
