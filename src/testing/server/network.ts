import { isThenable } from '../../checks'
import { copy } from './copy'

/** A request as the app makes it. */
export interface Outgoing {
  /** The same in each run, so without the arguments, which may hold a random id. */
  name: string
  args: unknown[]
  signal: AbortSignal | undefined
  serve(): unknown
}

/** What the server returned or threw. */
export interface Reply {
  isError: boolean
  value: unknown
}

/** A request from being sent to its end. */
export interface Exchange extends Outgoing {
  /** From 1, in the order of sending. */
  number: number
  /** `working` lasts while the server's promise is pending. */
  phase: 'sent' | 'working' | 'handled'
  reply: Reply | undefined
  /** The app has given it up. The server has not heard of that. */
  isAborted: boolean
  /** It was passed over once, so it is slow from then on. */
  isSlow: boolean
  settle(reply: Reply): void
}

/** The requests of one run. Nothing happens to them but what the run chooses. */
export interface Network {
  /** Those to which something can still happen, oldest first. */
  open: Set<Exchange>
  sent: number
  lost: number
  send(request: Outgoing): Promise<unknown>
  /** Returns a promise if the server does. */
  handle(exchange: Exchange): unknown
  answer(exchange: Exchange): void
  lose(exchange: Exchange): void
  /** Numbers the requests after the first `count` by `rank`, as if they had been sent in that order. */
  sortSince(count: number, rank: (exchange: Exchange) => string): void
}

export type NetworkListener = (type: 'sent' | 'aborted' | 'handled', exchange: Exchange) => void

export function createNetwork(tell: NetworkListener): Network {
  const open = new Set<Exchange>()

  function begin(request: Outgoing, settle: Exchange['settle']): void {
    const { name, args, signal, serve } = request
    if (signal?.aborted) return settle({ isError: true, value: signal.reason })
    const exchange: Exchange = {
      name,
      args,
      signal,
      serve,
      number: ++network.sent,
      phase: 'sent',
      reply: undefined,
      isAborted: false,
      isSlow: false,
      settle(reply) {
        signal?.removeEventListener('abort', abort)
        settle(reply)
      },
    }
    function abort(): void {
      exchange.isAborted = true
      if (exchange.phase === 'handled') open.delete(exchange)
      tell('aborted', exchange)
      exchange.settle({ isError: true, value: signal!.reason })
    }
    signal?.addEventListener('abort', abort)
    open.add(exchange)
    tell('sent', exchange)
  }

  const network: Network = {
    open,
    sent: 0,
    lost: 0,
    send(request) {
      const promise = new Promise((resolve, reject) =>
        begin(request, ({ isError, value }) => (isError ? reject : resolve)(value)),
      )
      // Losing a request that nothing awaits must not end the test process.
      promise.catch(() => {})
      return promise
    },
    handle(exchange) {
      const finish = (isError: boolean) => (value: unknown) => {
        exchange.reply = { isError, value: copy(value) }
        exchange.phase = 'handled'
        if (exchange.isAborted) open.delete(exchange)
        tell('handled', exchange)
      }
      exchange.phase = 'working'
      try {
        const result = exchange.serve()
        if (isThenable(result)) return result.then(finish(false), finish(true))
        finish(false)(result)
      } catch (error) {
        finish(true)(error)
      }
    },
    answer(exchange) {
      open.delete(exchange)
      exchange.settle(exchange.reply!)
    },
    lose(exchange) {
      network.lost++
      open.delete(exchange)
      // `fetch` rejects with a TypeError too.
      exchange.settle({ isError: true, value: new TypeError('The connection was lost.') })
    },
    sortSince(count, rank) {
      const later = [...open].filter(({ number }) => number > count)
      later.sort((a, b) => rank(a).localeCompare(rank(b)))
      later.forEach((exchange, index) => {
        exchange.number = count + index + 1
        open.delete(exchange)
        open.add(exchange)
      })
    },
  }
  return network
}
