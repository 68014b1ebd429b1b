import type { Outgoing } from './network'

/** Only gives a path the origin that a Request needs. Nothing is sent there. */
const ORIGIN = 'http://localhost'

/**
 * Types are gone at run time, and `(request) => …` and `(url) => …` are called alike. Only the
 * parameter's name tells that the second wants its argument as it is.
 */
function takesRequest(serve: (request: Request) => unknown): boolean {
  const [, parameter = ''] = /^(?:[^(=]*\(|async\s)?\s*([\w$]*)/.exec(`${serve}`)!
  return serve.length === 1 && !/url|uri|path|href/i.test(parameter)
}

function toRequest(serve: (request: Request) => unknown, args: unknown[]): Request | undefined {
  const [input, init] = args as [unknown, RequestInit | undefined]
  if (typeof Request !== 'function') return undefined
  if (input instanceof Request && args.length === 1) return input
  if (!takesRequest(serve)) return undefined
  // The signal stays on this side of the network. In a test with a DOM, Request would refuse it.
  const options = { ...init, signal: undefined }
  if (input instanceof Request) return new Request(input, options)
  const isUrl = input instanceof URL || (typeof input === 'string' && /^(\/|https?:)/.test(input))
  return isUrl ? new Request(new URL(input, ORIGIN), options) : undefined
}

/** The request that these arguments of `fetch` stand for, if they are that. */
export function asFetch(
  serve: (request: Request) => unknown,
  args: unknown[],
): Outgoing | undefined {
  const request = toRequest(serve, args)
  if (!request) return undefined
  const [input, init] = args as [Partial<Request>, RequestInit | undefined]
  return {
    name: request.method,
    signal: init?.signal ?? input.signal,
    serve: () => serve(request),
    args: [request],
  }
}
