// To save or resume a machine, some of its functions are asked once more, without the event or the
// input that they first had.

/** What the function gives, unless it fails for lack of those. */
export function orNothing<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt()
  } catch {
    return undefined
  }
}

/** Asks with an empty event. Gives the answer, if there is one, and the fields that were read. */
export function askWithoutEvent(ask: (event: object) => unknown): [unknown, PropertyKey[]] {
  const fields: PropertyKey[] = []
  const event = new Proxy(
    {},
    {
      get: (_, field) => void fields.push(field),
      has: (_, field) => (fields.push(field), false),
      ownKeys: () => (fields.push('*'), []),
    },
  )
  return [orNothing(() => ask(event)), fields]
}
