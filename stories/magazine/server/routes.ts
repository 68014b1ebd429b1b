/** A request, with its body read. */
export interface Asked {
  /** What stands in the path for `:1` and `:2`. */
  params: [string, string]
  search: URLSearchParams
  headers: Headers
  body: Uint8Array<ArrayBuffer>
  /** The reader who is signed in, if any. */
  user: string | undefined
}

/** By method and path, such as `GET /articles/:1`. A result that is no Response is sent as JSON. */
export type Routes = Record<string, (asked: Asked) => unknown>

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

export function userOf({ user }: Asked): string {
  if (!user) throw new Refusal(401, 'Sign in first.')
  return user
}

/** The JSON object in the body, whose named fields are strings. */
export function fieldsOf<Body>({ body }: Asked, ...strings: (keyof Body & string)[]): Body {
  let fields
  try {
    fields = JSON.parse(new TextDecoder().decode(body))
  } catch {
    throw new Refusal(400, 'The body must be JSON.')
  }
  const wrong = strings.find((name) => typeof fields?.[name] !== 'string')
  if (wrong) throw new Refusal(400, `The field ${wrong} must be a string.`)
  return fields
}

export function countOf({ search }: Asked, name: string): number | undefined {
  const text = search.get(name)
  if (text === null) return undefined
  if (!/^\d+$/.test(text)) throw new Refusal(400, `The parameter ${name} must be a whole number.`)
  return Number(text)
}

export function findRoute(routes: Routes, method: string, path: string) {
  for (const [pattern, handle] of Object.entries(routes)) {
    const match = new RegExp(`^${pattern.replace(/:\d/g, '([^/]+)')}$`).exec(`${method} ${path}`)
    if (!match) continue
    const [first = '', second = ''] = match.slice(1).map(decodeURIComponent)
    return { handle, params: [first, second] satisfies Asked['params'] }
  }
  throw new Refusal(404, `There is no route ${method} ${path}.`)
}
