import { isThenable } from '../../checks'
import type { Outgoing } from './network'

// `(request) => …` and `(url) => …` are called alike, and types are gone at run time. So such a
// function is tried: it gets Requests until it shows what it takes, for one run at the most.

type Serve = (request: Request, init?: RequestInit) => unknown

/** What the runs of one `explore` have learnt: whether each function takes a Request. */
export type Verdicts = Map<string, boolean>

/** Ends a run in which a function got Requests that it did not want. The search begins again. */
export class Mistrial {}

/** The functions of one run that may stand in for `fetch`. */
export interface Fetches {
  /** Gives the function that makes a request of `fetch`'s arguments, if that is what they are. */
  add(serve: Serve): (args: unknown[]) => Outgoing | undefined
  /** Whether a function has had a Request and has not read it, so that the run proves nothing. */
  isInDoubt(): boolean
  /** Throws a `Mistrial` if such a function has shown that it wants its argument as it is. */
  check(): void
  /** The same at the end of the run, when one that has shown nothing is taken to want that too. */
  conclude(): void
}

/** Only gives a path the origin that a Request needs. Nothing is sent there. */
const ORIGIN = 'http://localhost'

const isUrl = (input: unknown): input is URL | string =>
  input instanceof URL ||
  (typeof input === 'string' && /^(https?:\/\/[^/]|[\w.-]*\/(?!\/))/.test(input))

/**
 * Serves a copy of the Request, and tells `decide` whether the function uses it as one. A proxy
 * would lack a Request's private fields.
 */
function tryOn(serve: Serve, request: Request, decide: (takesRequest: boolean) => void): unknown {
  const copy = request.clone()
  const ofUrls = [String, URL].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))
  const watch = (name: string | symbol, isOwn: boolean): unknown =>
    Object.defineProperty(copy, name, {
      get: () => (decide(isOwn), Reflect.get(Request.prototype, name, copy)),
    })
  for (const name in copy) watch(name, true)
  for (const name of [...ofUrls, Symbol.toPrimitive]) if (!(name in copy)) watch(name, false)

  const judge = (answer: unknown): unknown => (answer instanceof Response || decide(false), answer)
  const result = serve(copy)
  return isThenable(result) ? result.then(judge) : judge(result)
}

function outgoing(request: Request, signal: Outgoing['signal'], serve: () => unknown): Outgoing {
  return { name: request.method, signal, serve, args: [request] }
}

export function createFetches(verdicts: Verdicts): Fetches {
  const counts = new Map<string, number>()
  const tried = new Set<string>()
  const doubted = (): string[] => [...tried].filter((id) => !verdicts.has(id))

  function check(): void {
    for (const id of tried) if (verdicts.get(id) === false) throw new Mistrial()
  }

  /** Each run makes its functions anew. The same one has the same text, and turn among those. */
  function identify(serve: Serve): string {
    const text = `${serve.name} ${serve}`
    counts.set(text, (counts.get(text) ?? 0) + 1)
    return `${counts.get(text)} ${text}`
  }

  return {
    add(serve) {
      const id = identify(serve)
      return (args) => {
        const [input, init] = args as [unknown, RequestInit | undefined]
        if (typeof Request !== 'function') return undefined
        const isRequest = input instanceof Request
        if (isRequest && args.length === 1) return outgoing(input, input.signal, () => serve(input))
        if (serve.length !== 1) return undefined
        if (!isRequest && (!isUrl(input) || verdicts.get(id) === false)) return undefined

        // The signal stays on this side of the network. In a test with a DOM, Request would refuse it.
        const target = isRequest ? input : new URL(input, ORIGIN)
        const request = new Request(target, { ...init, signal: undefined })
        return outgoing(request, init?.signal ?? (isRequest ? input.signal : undefined), () => {
          // For `(input, init = {}) => …`, which also counts as having one parameter.
          const withInit: Serve = (given) => (init ? serve(given, init) : serve(given))
          if (isRequest || verdicts.get(id)) return withInit(request)
          tried.add(id)
          return tryOn(
            withInit,
            request,
            (verdict) => verdicts.has(id) || verdicts.set(id, verdict),
          )
        })
      }
    },
    isInDoubt: () => tried.size > 0 && doubted().length > 0,
    check,
    conclude() {
      for (const id of doubted()) verdicts.set(id, false)
      check()
    },
  }
}
