import { check, checkOptions } from '../checks'
import { isMachine } from '../engine/logic'
import { cancellation, unknownAction } from '../errors'
import { eventNames } from '../flows/events'
import type { Call } from '../runtime/call'
import { fullNames, isKey } from '../runtime/module'
import type { Module } from '../runtime/module'
import { statusKey } from '../runtime/queries'
import type { FireOptions, Runtime } from '../runtime/runtime'
import { dispatch } from './dispatch'
import { handlerNames } from './handlers'
import { startLoading } from './loading'

/** Every name that can be fired. A module that is not loaded is taken to have `action`. */
function knownNames({ modules }: Runtime, action: string): string[] {
  return [...modules.values()].flatMap((module) => {
    const { content } = module
    const actions = !content
      ? [action]
      : isMachine(content)
        ? eventNames(content)
        : handlerNames(content)
    return fullNames(module, actions)
  })
}

/** The module that a name begins with. */
export function moduleOf(runtime: Runtime, name: unknown): Module {
  const text = typeof name === 'string' ? name : ''
  const dot = text.indexOf('.')
  const action = text.slice(dot + 1)
  const module = dot > 0 && action && runtime.modules.get(text.slice(0, dot))
  if (!module) throw unknownAction(name, knownNames(runtime, action))
  return module
}

function signalOf(options: unknown): AbortSignal | undefined {
  if (options === undefined || options === null) return undefined
  // Whatever has a signal will do, such as a controller or a handler's context.
  if (!('signal' in Object(options))) {
    check(!('aborted' in Object(options)), 'The options of fire', options, '{ signal }')
    checkOptions('fire', options, ['signal', 'key'])
  }
  const { signal } = options as { signal?: AbortSignal }
  check(!signal || signal.addEventListener, 'The signal of fire', signal, 'an AbortSignal')
  return signal
}

function route(runtime: Runtime, call: Call, name: unknown, { given, by }: FireOptions): void {
  if (runtime.stopped) throw cancellation(call.name, 'stopped')
  // A failed handler may still fire, to show a toast, say. A cancelled or muted one may not.
  const isMuted =
    by && (by.timedOut || by.call.outcome?.status === 'cancelled' || by.call.epoch !== call.epoch)
  const signal = signalOf(given)
  if (isMuted || runtime.isResetting || signal?.aborted) throw cancellation(call.name, 'aborted')
  if (signal) runtime.calls.cancelOnAbort(call, signal)
  runtime.nesting.check(call.name)

  const module = moduleOf(runtime, name)
  dispatch(runtime, module, call)
  startLoading(runtime, module)
}

/** Begins a call. Whatever goes wrong becomes its outcome. */
export function fire(runtime: Runtime, name: unknown, data: unknown, options: FireOptions): Call {
  const { calls, nesting } = runtime
  const { by, given, isShown } = options
  const aim = (given as { key?: unknown } | undefined)?.key
  const key = isKey(aim) ? aim : options.key
  const call = calls.open({
    name: typeof name === 'string' ? name : '',
    data,
    key: key === undefined ? key : `${key}`,
    parent: by?.call,
    isShown,
  })
  // What stands in for the options by having a signal may have a `key` for its own ends.
  if (options.isAimed || (aim !== undefined && !('signal' in Object(given)))) call.isAimed = true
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

/** Cancels the unfinished calls of an action, of one of its keys, or all. */
export function cancel(runtime: Runtime, name?: string, key?: unknown): void {
  const { calls, statuses } = runtime
  if (name === undefined) return calls.cancel(calls.unfinished, 'aborted')
  const module = moduleOf(runtime, name)
  const { content, waiting } = module
  const known = content && !isMachine(content) && fullNames(module, handlerNames(content))
  // An action that a replaced module had may still be running.
  if (known && !known.includes(name) && !statuses.read(name).pending) {
    throw unknownAction(name, known)
  }
  for (const call of key === undefined ? [] : waiting) {
    if (call.name === name) (call.cancelledKeys ??= []).push(key)
  }
  calls.cancel(statuses.unfinished(name, statusKey(runtime, name, key)), 'aborted')
}
