import { List } from 'immutable'
import { TideError } from '../errors'
import { diff } from '../state/diff'
import type { Keys } from '../state/path'
import { Actions } from './Actions'
import { toTide } from './Tide'
import type { StateMiddleware, Tide } from './Tide'

interface LoggingOptions {
  /**
   * Logs each call of an action class's own methods. Needs `initActions` first.
   * @default false
   */
  actions?: boolean
  /**
   * Logs each `setState`, with the state before, the changes and the state after.
   * @default false
   */
  state?: boolean
}

const BOLD = 'font-weight: bold;'

function toPlain(value: unknown): unknown {
  try {
    // In a List, so that collections inside plain objects are converted too.
    return List([value]).toJS()[0]
  } catch {
    // A cycle has no plain form, and logging must not cost the app its write.
    return value
  }
}

function toPointer(keys: Keys): string {
  return keys.map((key) => `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')
}

const logState: StateMiddleware = (next) => (oldState, newState) => {
  const state = next(oldState, newState)
  const changes = diff(oldState, state)
  console.group('State mutation')
  console.log('%cBefore', BOLD, toPlain(oldState))
  for (const { op, keys, before, after } of changes) {
    console.log(`%c${op}`, BOLD, toPointer(keys), toPlain(op === 'remove' ? before : after))
  }
  if (!changes.length) console.log('%cNothing changed', BOLD)
  console.log('%cAfter', BOLD, toPlain(state))
  console.groupEnd()
  return state
}

/** Wraps on the instance, so that another tide with the same class stays quiet. */
function logCalls(name: string, instance: object): void {
  const prototype: object = Object.getPrototypeOf(instance)
  const members = {
    ...(prototype !== Actions.prototype && Object.getOwnPropertyDescriptors(prototype)),
    // Arrow functions, and methods that the constructor has bound.
    ...Object.getOwnPropertyDescriptors(instance),
  }
  for (const [method, descriptor] of Object.entries<PropertyDescriptor>(members)) {
    if (method === 'constructor' || typeof descriptor.value !== 'function') continue
    // A proxy keeps what hangs on the function, such as a debounced one's `cancel`.
    const value: unknown = new Proxy(descriptor.value, {
      apply(target, self, args) {
        console.log('%cAction performed', BOLD, `${name}.${method}`, ...args)
        return Reflect.apply(target, self, args)
      },
    })
    Object.defineProperty(instance, method, { ...descriptor, value })
  }
}

/**
 * Logs to the console what a tide does. Without options, it logs both actions and state.
 *
 * @example
 * logging(tide, { actions: true, state: true })
 */
export function logging<State, Instances, Modules>(
  tide: Tide<State, Instances, Modules>,
  options?: LoggingOptions,
): void {
  const checked = toTide(tide, 'logging')
  const { actions, state } = options ?? { actions: 'actions' in checked, state: true }
  if (actions) {
    if (!checked.actions) {
      throw new TideError('bad-option', 'logging found no action classes. Call initActions first.')
    }
    for (const [name, instance] of Object.entries(checked.actions)) logCalls(name, instance)
  }
  if (state) checked.addMiddleware(logState)
}
