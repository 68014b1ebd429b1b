import type {
  ActorLogic,
  AnyActorRef,
  AnyActorScope,
  AnyEventObject,
  EventObject,
  Snapshot,
} from 'xstate'
import type { Handler, ServiceContext } from '../api/tide'
import { runOnce } from '../calls/attempt'
import { hasFailed } from '../calls/outcome'
import { runnerOf } from '../calls/runner'
import { check } from '../checks'
import { parentOf } from '../engine/lineage'
import { sourceName } from '../engine/logic'
import { senderToParent } from '../engine/sender'
import { ACTIVE, isActive, STOP, STOPPED } from '../engine/stopping'
import type { Attempt, Call, Outcome } from '../runtime/call'
import { instanceIn } from '../runtime/module'
import { instanceOfCall, settleFiresSoon } from './fires'
import { findHost, SERVICE } from './service'

/** The actor logic that `fromHandler` returns. */
export type HandlerLogic<Data, Result> = ActorLogic<
  Snapshot<Result> & { input: Data | undefined },
  EventObject,
  Data
>

/**
 * Actor logic that runs a handler, for `invoke` or `spawn` anywhere in a machine module. Its `input`
 * is the handler's data. Leaving the state cancels it. Its context also has `sendBack`.
 *
 * @example
 * setup({ actors: { charge: fromHandler((card: Card, { signal }: Context) => api.charge(card, signal)) } })
 */
export function fromHandler<Data, Result, Context = ServiceContext>(
  handler: Handler<Data, Result, Context>,
): HandlerLogic<Data, Awaited<Result>> {
  check(typeof handler === 'function', 'The argument of fromHandler', handler, 'a function')
  const stoppers = new WeakMap<AnyActorRef, () => void>()

  function start(scope: AnyActorScope, data: unknown): void {
    const { self } = scope
    const { runtime, module, isCurrent } = findHost(self, 'fromHandler')
    if (!isCurrent()) return
    const { calls } = runtime
    const name = `${module.name}.${sourceName(self) ?? (handler.name || self.id)}`
    const parent = [...module.fires].findLast(([, since]) => since !== undefined)?.[0]
    const instance = instanceIn(module)
    const call: Call = calls.open({ name, data, key: instance?.id, parent, isService: true })
    if (instance) instanceOfCall.set(call, instance)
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

    let send: ((event: AnyEventObject) => void) | undefined
    const extend = (attempt: Attempt): Pick<ServiceContext, 'sendBack'> => ({
      sendBack(event) {
        check(typeof event?.type === 'string', 'The event of sendBack', event, '{ type }')
        const isLive = call.epoch === calls.epoch && !hasFailed(attempt) && isCurrent()
        if (isLive && isActive(parentOf(self)!)) (send ??= senderToParent(scope))(event)
      },
    })

    // The context's type only adds checks of paths and names.
    const job = { runtime, call, handler: handler as Handler, handlers: module.content!, extend }
    const runner = runnerOf(handler)
    if (runner) return runner(job, self)
    call.actor = self
    runOnce(job)
  }

  const logic: HandlerLogic<Data, Awaited<Result>> = {
    getInitialSnapshot: (_, input) => ({ ...ACTIVE, input }),
    start: ({ input }, scope) => start(scope, input),
    transition(snapshot, event, { self }) {
      const { type, value } = event as EventObject & { value: Awaited<Result> }
      if (type === STOP.type) {
        stoppers.get(self)?.()
        return { ...STOPPED, input: undefined }
      }
      if (type === 'success') {
        return { status: 'done', output: value, error: undefined, input: undefined }
      }
      const isFailure = type === 'error' || type === 'cancelled'
      return isFailure
        ? { status: 'error', output: undefined, error: value, input: undefined }
        : snapshot
    },
    getPersistedSnapshot: (snapshot) => snapshot,
    restoreSnapshot: (snapshot) => snapshot as ReturnType<typeof logic.getInitialSnapshot>,
  }
  return Object.assign(logic, { [SERVICE]: 'handler' })
}
