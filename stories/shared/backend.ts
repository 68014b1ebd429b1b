import { OrderedMap } from 'immutable'
import { createTide } from 'tide-machine'
import type { Tide } from 'tide-machine'

/** A time in ms, or `manual`: the viewer answers each request. */
export type Latency = number | 'random' | 'manual'
export type Failures = 'never' | 'next' | 'half' | 'always'

export interface LoggedRequest {
  route: string
  detail: string
  status: 'waiting' | 'answered' | 'failed' | 'aborted'
  /** Set while the viewer can end it. */
  end?: (isDelivered: boolean) => void
}

export interface BackendState {
  routes: Record<string, { latency: Latency; failures: Failures }>
  /** Stands for a client library that takes no signal: every response arrives. */
  ignoresAborts: boolean
  log: OrderedMap<number, LoggedRequest>
}

export interface Backend<Route extends string> {
  /** The viewer's settings and the log of requests. It is apart from the story's own store. */
  tide: Tide<BackendState>
  /**
   * Stands in for `fetch`. `serve` is the server's part. It runs as the request arrives, so its
   * effects stay even if the request is aborted or its response is lost.
   */
  request<Result>(
    route: Route,
    detail: string,
    serve: () => Result,
    signal?: AbortSignal,
  ): Promise<Result>
  /**
   * `fetch`, for a real server that takes its latency and failures from the headers `X-Latency` and
   * `X-Fail`. A response that the viewer passes on by hand waits in the browser.
   */
  send(route: Route, detail: string, request: Request): Promise<Response>
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

const LOG_SIZE = 30

/** A server inside the page. Takes each route's latency at the start. */
export function createBackend<Route extends string>(
  latencies: Record<Route, Latency>,
): Backend<Route> {
  const state: BackendState = { routes: {}, ignoresAborts: false, log: OrderedMap() }
  for (const [route, latency] of Object.entries<Latency>(latencies)) {
    state.routes[route] = { latency, failures: 'never' }
  }
  const tide: Tide<BackendState> = createTide({ state })
  let lastId = 0

  function failsNow(route: string): boolean {
    const failures = tide.get(['routes', route, 'failures'])
    if (failures === 'next') tide.set(['routes', route, 'failures'], 'never')
    return failures === 'half' ? Math.random() < 0.5 : failures !== 'never'
  }

  function record(id: number, request: LoggedRequest): void {
    tide.set('log', (log) =>
      log.set(id, request).filter(({ status }, at) => status === 'waiting' || at > id - LOG_SIZE),
    )
  }

  /** Begins a request's line in the log, and settles what the viewer's settings do to it. */
  function begin(route: string, detail: string, givenSignal?: AbortSignal) {
    const signal = tide.get('ignoresAborts') ? undefined : givenSignal
    signal?.throwIfAborted()
    const id = ++lastId
    const log = (status: LoggedRequest['status'], end?: LoggedRequest['end']) =>
      record(id, { route, detail, status, end })
    const setting = tide.get(['routes', route, 'latency']) ?? 0
    const latency = setting === 'random' ? 100 + Math.random() * 2900 : setting

    /** Resolves when the response reaches the page, and rejects if it never does. */
    const travel = (time: number | 'manual') =>
      new Promise<void>((resolve, reject) => {
        const end = (isDelivered: boolean) =>
          isDelivered ? resolve() : reject(new Error('The connection was lost.'))
        log('waiting', time === 'manual' ? end : undefined)
        if (time !== 'manual') setTimeout(resolve, time)
        signal?.addEventListener('abort', () => reject(signal.reason), { once: true })
      })

    function fail(error: unknown): never {
      log(signal?.aborted ? 'aborted' : 'failed')
      throw error
    }

    return { signal, latency, fails: failsNow(route), log, travel, fail }
  }

  return {
    tide,
    async request(route, detail, serve, signal) {
      const { latency, fails, log, travel, fail } = begin(route, detail, signal)
      const response = new Promise<ReturnType<typeof serve>>((resolve) => {
        if (fails) throw new HttpError(503, 'The service is unavailable.')
        resolve(serve())
      })
      // Its failure is passed on only once it has travelled.
      response.catch(() => {})

      await travel(latency).catch(fail)
      const result = await response.catch(fail)
      log('answered')
      return result
    },
    async send(route, detail, request) {
      const { signal, latency, fails, log, travel, fail } = begin(route, detail, request.signal)
      const headers = new Headers(request.headers)
      if (latency !== 'manual') headers.set('X-Latency', String(latency))
      if (fails) headers.set('X-Fail', 'yes')

      log('waiting')
      const response = await fetch(request, { headers, signal: signal ?? null }).catch(fail)
      if (latency === 'manual') await travel(latency).catch(fail)
      log(response.ok ? 'answered' : 'failed')
      return response
    },
  }
}

/** What to tell the user about a failure. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
