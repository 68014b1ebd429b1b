import type { UnknownActions } from '../api/names'
import type { Handler, Middleware } from '../api/tide'
import { check, isObject, isThenable } from '../checks'
import { isMachine } from '../engine/logic'
import { TideError } from '../errors'
import { addMiddleware, seamOf } from '../seam'
import type { AttemptView, Seam } from '../seam'
import type { Keys, Path } from '../state/path'
import type { CheckedPath, Update, ValueAt } from '../state/pathTypes'
import { writeAs } from './authors'
import { curry } from './curry'
import { checkModules, receiveModules } from './sharedModules'
import type { Receiver } from './sharedModules'
import { toTide } from './Tide'
import type { EmitOptions, Tide, UnknownInstances } from './Tide'

/**
 * The second argument of a handler given to `init` or `addActions`.
 *
 * @example
 * export const rename = (name: string, { set }: FireContext<State>) => set('user.name', name)
 */
export interface FireContext<
  State = unknown,
  Instances = UnknownInstances,
  Modules = UnknownActions,
> {
  /** The tide's `get`. */
  get: <const P extends Path>(path: CheckedPath<State, P>) => ValueAt<State, P>
  /** The tide's `mutate`. With one argument, returns the setter. */
  set: {
    <const P extends Path>(
      path: CheckedPath<State, P>,
    ): (update: Update<State, P>, options?: EmitOptions) => void
    <const P extends Path>(
      path: CheckedPath<State, P>,
      update: NoInfer<Update<State, P>>,
      options?: EmitOptions,
    ): void
  }
  tide: Tide<State, Instances, Modules>
}

type FireHandler = Handler<unknown, unknown, FireContext>

/**
 * Wraps each invocation of a handler. `name` is like `'todo.load'`; `handlers` is the loaded module.
 *
 * @example
 * const log: FireMiddleware = (handler, name) => (data, context) => {
 *   console.log(name, data)
 *   return handler(data, context)
 * }
 */
export type FireMiddleware = (
  handler: FireHandler,
  name: string,
  handlers: Readonly<Record<string, unknown>>,
) => FireHandler

function createContext(tide: Tide, seam: Seam, attempt: AttemptView | undefined): FireContext {
  // The rest parameter keeps `length` at two, which is what `curry` waits for.
  const set = (path: Keys, update: Update<unknown, Keys>, ...options: [EmitOptions?]): void =>
    writeAs(seam, attempt, () => tide.mutate(path, update, ...options))
  const context = { get: (path: Keys) => tide.get(path), set: curry(set), tide }
  // The public type only adds checks of paths to these functions.
  return context as FireContext
}

/**
 * Takes a tide's classic modules. Its `adapt` gives their handlers the classic context, and leaves
 * alone the modules that the app has moved to `tide.store.addActions`.
 */
function createReceiver(tide: Tide, seam: Seam): Receiver & { adapt: Middleware } {
  const classic = new WeakSet<object>()
  // The store announces an attempt just before it applies the middleware.
  let starting: AttemptView | undefined
  seam.listen((event) => {
    if (event.type === 'attempt') starting = event.attempt
  })

  function mark(loaded: unknown): unknown {
    const exported = (loaded as { default?: unknown } | undefined)?.default
    for (const module of [loaded, exported]) if (isObject(module)) classic.add(module)
    return loaded
  }

  function markSource(source: object): unknown {
    if (typeof source === 'function') return async () => mark(await source())
    return isThenable(source) ? Promise.resolve(source).then(mark) : mark(source)
  }

  const receiver = {
    add(modules: UnknownActions): void {
      const marked = Object.entries(modules).map(([name, source]) => [name, markSource(source)])
      tide.store.addActions(Object.fromEntries(marked))
    },
    adapt(handler: Handler, _name: string, handlers: object): Handler {
      const attempt = starting
      starting = undefined
      if (!classic.has(handlers) || isMachine(handlers)) return handler
      // A classic module's handlers are written for this context.
      return (data) => handler(data, createContext(tide, seam, attempt) as never)
    },
  }
  return receiver
}

function fire(seam: Seam, name: unknown, data: unknown): Promise<unknown> {
  const moduleName = typeof name === 'string' && /^([^.]+)\../s.exec(name)?.[1]
  if (moduleName && !seam.modules.has(moduleName)) {
    throw new TideError('unknown-action', `Can't find action object ${moduleName}`)
  }
  // The store refuses a name that is no string.
  const { outcome, promise } = seam.fire(name as string, data)
  if (outcome?.status !== 'error') return promise
  promise.catch(() => {})
  throw outcome.value
}

/**
 * Adds `tide.fire` and the component prop `fire`. The modules stay with this one tide. The last
 * middleware listed is outermost.
 *
 * @example
 * init(tide, { todo, travel: () => import('./travel') }, [log])
 * await tide.fire('travel.book', { nights: 2 })
 */
export function init<State, Instances, Modules>(
  tide: Tide<State, Instances, Modules>,
  modules?: NoInfer<Partial<Modules>>,
  middleware?: readonly FireMiddleware[],
): void
export function init(given: unknown, modules?: UnknownActions, middleware?: unknown): void {
  const tide = toTide(given, 'init')
  const own = modules ?? {}
  const list = middleware ?? []
  checkModules(own, 'init')
  const isList = Array.isArray(list) && list.every((one) => typeof one === 'function')
  check(isList, 'The middleware of init', list, 'an array of functions')

  const seam = seamOf(tide.store, 'init')
  const boundFire = (name: unknown, data?: unknown): Promise<unknown> => fire(seam, name, data)
  tide.addProp('fire', boundFire)
  tide.addComponentProp('fire', boundFire)

  const receiver = createReceiver(tide, seam)
  // Outermost, so that middleware sees the handler's context. It also keeps the receiver alive.
  addMiddleware(seam, ...list, (...args) => receiver.adapt(...args))
  receiveModules(receiver, own)
}
