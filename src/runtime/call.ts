import type { AnyActorRef } from 'xstate'

/** How a call ended. `value` is its result, or what it rejects with. */
export interface Outcome {
  status: 'success' | 'error' | 'cancelled'
  value: unknown
}

/** One fire, or one `fromHandler` service, from its beginning to its outcome. */
export interface Call {
  /** Rises with each call of a store. */
  id: number
  name: string
  data: unknown
  key?: string
  /** The keys that were cancelled while the call waited for its module, and so had none yet. */
  cancelledKeys?: unknown[]
  /** The call that fired this one. Dropped at the end, or a polling chain would never be freed. */
  parent?: Call
  /** The unfinished calls made with this one's own `fire`. */
  children?: Set<Call>
  /** The call writes only while this is the store's epoch, which each reset advances. */
  epoch: number
  /** A service has no status, and its outcome goes to its machine alone. */
  isService?: boolean
  /** It was meant for an instance, so any other module refuses it. */
  isAimed?: boolean
  /** Its failure is shown by a hook, so it is no unhandled rejection. */
  isShown?: boolean
  /** Its outcome is another call's, which has reported it already. */
  isJoined?: boolean
  /** Set for a query's call, before its first attempt. */
  isQuery?: boolean
  /** Asked when its caller has gone. If true, the call goes on for others who wait for it. */
  outlivesCaller?: () => boolean
  actor?: AnyActorRef
  attempt?: Attempt
  outcome?: Outcome
  /** Run as the call ends, before anyone outside learns of it. */
  cleanups: ((outcome: Outcome) => void)[]
  /** Run after all have learnt of it, and may start other calls. */
  afterEnd: ((outcome: Outcome) => void)[]
  promise: Promise<unknown>
  resolve(value: unknown): void
  reject(error: unknown): void
}

/** One run of a call's handler: the author of that run's writes. */
export interface Attempt {
  call: Call
  /** From 1. */
  number: number
  /** Set once the attempt may no longer write. */
  aborted?: { reason: unknown }
  timedOut?: boolean
  /** Made when the handler first asks for its signal. */
  controller?: AbortController
}
