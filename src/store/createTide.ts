import type { FitsState } from '../api/fit'
import type { UnknownActions } from '../api/names'
import type { Tide } from '../api/tide'
import { check, checkOptions } from '../checks'
import { load } from '../modules/loading'
import { addModules, dismissInstance, findModule, restartModule } from '../modules/registry'
import { cancel, moduleOf } from '../modules/routing'
import { invalidate, keepFresh } from '../queries/access'
import { SPAWN } from '../runtime/module'
import { statusKey } from '../runtime/queries'
import { RUNTIME } from '../runtime/runtime'
import type { Key } from '../state/path'
import { createWriters } from '../state/writers'
import { createRuntime } from './createRuntime'
import type { RuntimeOptions } from './createRuntime'
import { stopStore } from './stop'

export interface TideOptions<State = unknown, Actions = UnknownActions> extends RuntimeOptions {
  /** The first state: any mix of Immutable collections, Records, plain objects and arrays. */
  state: State
  /** The modules by name: handlers, machines, flows, or functions that import one. */
  actions?: Actions
}

function checkTideOptions(options: TideOptions<unknown, unknown>): void {
  checkOptions('createTide', options, [
    'state',
    'actions',
    'middleware',
    'onError',
    'inspect',
    'clock',
  ])
  const { middleware = [], onError, inspect, clock } = options
  const isFunction = (value: unknown): boolean => typeof value === 'function'
  check('state' in options, 'The option state', undefined, 'given')
  const isList = Array.isArray(middleware) && middleware.every(isFunction)
  check(isList, 'The option middleware', middleware, 'an array of functions')
  check(!onError || isFunction(onError), 'The option onError', onError, 'a function')
  const isObserver = !inspect || isFunction(inspect) || isFunction(Object(inspect).next)
  check(isObserver, 'The option inspect', inspect, 'a function or an observer')
  const isClock = !clock || [clock.setTimeout, clock.clearTimeout].every(isFunction)
  check(isClock, 'The option clock', clock, 'an XState clock')
}

/**
 * Returns a started store.
 *
 * @example
 * const tide = createTide({ state: { count: 0 }, actions: { counter, travel: () => import('./travel') } })
 * await tide.fire('counter.add', 2)
 */
export function createTide<
  State,
  Actions extends Record<keyof Actions, object> = Record<never, never>,
>(options: TideOptions<State, Actions> & FitsState<State, Actions>): Tide<State, Actions> {
  checkTideOptions(options)
  const tide = {}
  const runtime = createRuntime(tide, options.state, options)
  const { state, calls, statuses } = runtime

  const members: Record<keyof Tide | typeof RUNTIME, unknown> = {
    get: state.reader.get,
    ...createWriters(state.write),
    batch: state.notifier.batch,
    subscribe: state.subscribe,
    fire: (name: string, data?: unknown, given?: unknown) =>
      runtime.fire(name, data, { given }).promise,
    cancel: (name?: string, key?: unknown) => cancel(runtime, name, key),
    status: (name: string, key?: unknown) => statuses.read(name, statusKey(runtime, name, key)),
    keepFresh: (name: string, data?: unknown) => keepFresh(runtime, name, data),
    invalidate: (name?: string, key?: unknown) => invalidate(runtime, name, key),
    settled: calls.settled,
    async load(name: string, key?: Key) {
      const module = findModule(runtime, name)
      const actor = await load(runtime, module)
      return module.keyed && key !== undefined ? module.keyed.actorOf(key) : actor
    },
    spawn: (name: string, input: unknown) =>
      runtime.fire(`${name}.${SPAWN}`, input, { isAimed: true }).promise,
    dismiss: (name: string, key: Key) => dismissInstance(runtime, findModule(runtime, name), key),
    on(name: string, listener: () => void) {
      moduleOf(runtime, name)
      check(typeof listener === 'function', 'The listener of on', listener, 'a function')
      return runtime.topics.watch(name, listener)
    },
    addActions: (modules: unknown) => addModules(runtime, modules),
    restart: (name: string, key?: Key) => restartModule(runtime, findModule(runtime, name), key),
    reset: (next?: unknown) => runtime.reset(next),
    stop: () => stopStore(runtime),
    actor: runtime.root,
    [RUNTIME]: runtime,
  }
  // Before the modules, because a flow is built with the store.
  Object.assign(tide, members)
  addModules(runtime, options.actions ?? {})
  // The public type only adds checks of paths and names to these members.
  return tide as Tide<State, Actions>
}
