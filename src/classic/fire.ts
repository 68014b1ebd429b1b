import type { UnknownActions } from '../api/names'
import type { Handler, Middleware } from '../api/tide'
import { check } from '../checks'
import { TideError } from '../errors'
import { addMiddleware, seamOf } from '../seam'
import type { AttemptView, Seam } from '../seam'
import type { Keys, Path } from '../state/path'
import type { CheckedPath, Update, ValueAt } from '../state/pathTypes'
import { writeAs } from './authors'
import { curry } from './curry'
import { createReceiver } from './receiver'
import type { Receiver } from './receiver'
import { checkModules, receiveModules } from './sharedModules'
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
 * Gives classic handlers the classic context, and leaves alone the modules that the app has moved to
 * `tide.store.addActions`.
 */
function createAdapter(tide: Tide, seam: Seam, receiver: Receiver): Middleware {
  // The store announces an attempt just before it applies the middleware.
  let starting: AttemptView | undefined
  seam.listen((event) => {
    if (event.type === 'attempt') starting = event.attempt
  })
  return (handler, _name, content) => {
    const attempt = starting
    starting = undefined
    if (!receiver.moduleBehind(content)) return handler
    // A classic module's handlers are written for this context.
    return (data) => handler(data, createContext(tide, seam, attempt) as never)
  }
}

/** Shows a middleware the module as the app wrote it. */
function withOwnModule(middleware: Middleware, receiver: Receiver): Middleware {
  return (handler, name, content) =>
    middleware(handler, name, (receiver.moduleBehind(content) ?? content) as typeof content)
}

function fire(seam: Seam, receiver: Receiver, name: unknown, data: unknown): Promise<unknown> {
  const moduleName = typeof name === 'string' && /^([^.]+)\../s.exec(name)?.[1]
  if (moduleName) {
    const module = seam.modules.get(moduleName)
    if (!module) throw new TideError('unknown-action', `Can't find action object ${moduleName}`)
    if (!module.content) receiver.load(moduleName)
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
  const receiver = createReceiver(tide, seam)
  const boundFire = (name: unknown, data?: unknown): Promise<unknown> =>
    fire(seam, receiver, name, data)
  tide.addProp('fire', boundFire)
  tide.addComponentProp('fire', boundFire)

  addMiddleware(seam, ...list.map((one) => withOwnModule(one, receiver)))
  // Outermost, so that middleware sees the handler's context. It also keeps the receiver alive.
  addMiddleware(seam, createAdapter(tide, seam, receiver))
  receiveModules(receiver, own)
}
