import { cancellation, check } from '../errors'
import type { Call } from './call'
import { dispatch } from './dispatch'
import { handlerNames, unknownAction } from './handlerModule'
import { startLoading } from './loading'
import { eventNames } from './machineModule'
import { isMachine } from './module'
import type { FireOptions, Runtime } from './runtime'

/** Every name that can be fired. A module that is not loaded is taken to have `action`. */
function knownNames({ modules }: Runtime, action: string): string[] {
  return [...modules.values()].flatMap(({ name, content }) => {
    const actions = !content
      ? [action]
      : isMachine(content)
        ? eventNames(content)
        : handlerNames(content)
    return actions.map((own) => `${name}.${own}`)
  })
}

function route(runtime: Runtime, call: Call, name: unknown, { signal, by }: FireOptions): void {
  if (runtime.stopped) throw cancellation(call.name, 'stopped')
  // A failed handler may still fire, to show a toast, say. A cancelled or muted one may not.
  const isMuted =
    by && (by.timedOut || by.call.outcome?.status === 'cancelled' || by.call.epoch !== call.epoch)
  if (isMuted || signal?.aborted) throw cancellation(call.name, 'aborted')
  if (signal) {
    check(signal.addEventListener, 'The signal of fire', signal, 'an AbortSignal')
    runtime.calls.cancelOnAbort(call, signal)
  }
  runtime.nesting.check(call.name)

  const dot = call.name.indexOf('.')
  const action = call.name.slice(dot + 1)
  const module = dot > 0 && action && runtime.modules.get(call.name.slice(0, dot))
  if (!module) throw unknownAction(name, knownNames(runtime, action))
  dispatch(runtime, module, call)
  startLoading(runtime, module)
}

/** Begins a call. Whatever goes wrong becomes its outcome. */
export function fire(runtime: Runtime, name: unknown, data: unknown, options: FireOptions): Call {
  const { calls, nesting } = runtime
  const { by, key, isShown } = options
  const call = calls.open({
    name: typeof name === 'string' ? name : '',
    data,
    key: key === undefined ? key : `${key}`,
    parent: by?.call,
    isShown,
  })
  nesting.at(nesting.depth + 1, () => {
    try {
      route(runtime, call, name, options)
    } catch (error) {
      calls.fail(call, error)
    }
  })
  if (!call.outcome) runtime.statuses.announce(call)
  return call
}
