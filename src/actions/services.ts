import { fromCallback } from 'xstate'
import type { ActorLogic, AnyActorRef, CallbackActorLogic, EventObject, Snapshot } from 'xstate'
import { check, TideError } from '../errors'
import { toKeys } from '../state/path'
import type { Path } from '../state/path'
import { ACTIVE, isActive, lineage, STOP, STOPPED } from './actors'
import { runOnce } from './attempt'
import type { Call, Outcome } from './call'
import { policyOf } from './callActor'
import { HOST, sentEvents, settleFiresSoon } from './machineModule'
import type { Host } from './machineModule'
import type { ActionContext, Handler } from './tide'

/** Marks the two kinds of logic, for tools that look at a machine's children. */
export const SERVICE = Symbol.for('tide-machine.service')

/** The module that an actor runs under, and whether that module's actor is still the present one. */
function findHost(actor: AnyActorRef, maker: string): Host & { isCurrent(): boolean } {
  const top = lineage(actor).find(({ logic }) => HOST in logic)
  if (!top) {
    throw new TideError(
      'bad-option',
      `${maker} works only inside a store. List its machine in the actions of createTide.`,
    )
  }
  const { runtime, module } = top.logic[HOST] as Host
  return { runtime, module, isCurrent: () => module.actor === top && !runtime.stopped }
}

/** The actor logic that `fromHandler` returns. */
export type HandlerLogic<Data, Result> = ActorLogic<
  Snapshot<Result> & { input: Data | undefined },
  EventObject,
  Data
>

/**
 * Actor logic that runs a handler, for `invoke` or `spawn` anywhere in a machine module. Its `input`
 * is the handler's data. Leaving the state cancels it.
 *
 * @example
 * setup({ actors: { charge: fromHandler((card: Card, { signal }: Context) => api.charge(card, signal)) } })
 */
export function fromHandler<Data, Result, Context = ActionContext>(
  handler: Handler<Data, Result, Context>,
): HandlerLogic<Data, Awaited<Result>> {
  check(typeof handler === 'function', 'The argument of fromHandler', handler, 'a function')
  const stoppers = new WeakMap<AnyActorRef, () => void>()

  function start(self: AnyActorRef, data: unknown): void {
    const { runtime, module, isCurrent } = findHost(self, 'fromHandler')
    if (!isCurrent()) return
    const { calls } = runtime
    // XState makes up the `src` of inline logic.
    const isNamed = typeof self.src === 'string' && !self.src.startsWith('xstate.')
    const name = `${module.name}.${isNamed ? (self.src as string) : handler.name || self.id}`
    const parent = [...module.fires].findLast(([, since]) => since !== undefined)?.[0]
    const call: Call = calls.open({ name, data, parent, isService: true })
    const { epoch } = call
    let isStopped = false

    module.services.add(call)
    call.cleanups.push(() => module.services.delete(call))
    const tell = (outcome: Outcome): void => {
      if (!isStopped && isCurrent() && isActive(self)) {
        self.send({ type: outcome.status, value: outcome.value })
      }
      settleFiresSoon(runtime, module)
    }
    call.afterEnd.push(tell)
    stoppers.set(self, () => {
      isStopped = true
      // A service that resets the store is spared the restart that this brings on its machine.
      const isSpared = call.epoch !== epoch && !isCurrent()
      if (!isSpared) calls.cancel([call], 'aborted')
    })

    // The context's type only adds checks of paths and names.
    const job = { runtime, call, handler: handler as Handler, handlers: module.content! }
    const runWithPolicy = policyOf(handler)
    if (runWithPolicy) return runWithPolicy(job, self)
    call.actor = self
    runOnce(job)
  }

  const logic: HandlerLogic<Data, Awaited<Result>> = {
    getInitialSnapshot: (_, input) => ({ ...ACTIVE, input }),
    start: ({ input }, { self }) => start(self, input),
    transition(snapshot, event, { self }) {
      const { type, value } = event as EventObject & { value: Awaited<Result> }
      if (type === STOP.type) {
        stoppers.get(self)?.()
        return { ...STOPPED, input: undefined }
      }
      if (type === 'success') {
        return { status: 'done', output: value, error: undefined, input: undefined }
      }
      const hasFailed = type === 'error' || type === 'cancelled'
      return hasFailed
        ? { status: 'error', output: undefined, error: value, input: undefined }
        : snapshot
    },
    getPersistedSnapshot: (snapshot) => snapshot,
    restoreSnapshot: (snapshot) => snapshot as ReturnType<typeof logic.getInitialSnapshot>,
  }
  return Object.assign(logic, { [SERVICE]: 'handler' })
}

/**
 * Actor logic that sends its parent `{ type, value, previous }` whenever the value at a path changes.
 *
 * @example
 * invoke: { src: fromPath('cart', 'cartChanged') }
 */
export function fromPath(path: Path, type: string): CallbackActorLogic<EventObject> {
  const keys = toKeys(path)
  check(typeof type === 'string' && type, 'The event type of fromPath', type, 'a name')
  const logic = fromCallback(({ self, sendBack }) => {
    const { state, nesting, get } = findHost(self, 'fromPath').runtime
    let value = get(keys)
    // The machine lives in the present: it hears nothing while a debugging tool shows the past.
    return state.watch(keys, () => {
      const previous = value
      if (state.past || Object.is((value = get(keys)), previous)) return
      const event = { type, value, previous }
      // A machine that answers by writing the path again is a loop like any other.
      nesting.at(nesting.depth + 1, () => {
        nesting.check(type)
        sentEvents.set(event, { depth: nesting.depth })
        sendBack(event)
      })
    })
  })
  return Object.assign(logic, { [SERVICE]: 'path', keys })
}
