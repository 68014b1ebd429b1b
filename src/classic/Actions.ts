import { setIn } from 'immutable'
import { check, isObject } from '../checks'
import { show } from '../errors'
import { toKeys } from '../state/path'
import type { Keys, Path } from '../state/path'
import type { CheckedPath, Update, ValueAt } from '../state/pathTypes'
import { Tide, toTide } from './Tide'
import type { EmitOptions, UnknownInstances } from './Tide'

// Functions, not private methods: an app may call these methods on an object of its own making.
function rootOf({ tide }: { tide: object }): Tide {
  // Paths are checked by the typed signatures below; the tide gets them as they are.
  return tide as Tide
}

function below({ namespace }: { namespace: Keys }, path: Path = []): Keys {
  check(Array.isArray(namespace), 'The namespace of an action class', namespace, 'an array')
  return [...namespace, ...toKeys(path)]
}

/**
 * The base of action classes. `State` is the state below the namespace, `Global` the whole state,
 * and `Instances` what `getActions` finds.
 *
 * @example
 * class CartActions extends Actions<Cart, State> {
 *   override namespace = ['cart']
 *   add(id: string) {
 *     this.mutate([id], (count = 0) => count + 1)
 *   }
 * }
 */
export class Actions<State = unknown, Global = State, Instances = UnknownInstances> {
  declare tide: Tide<Global, Instances>
  /**
   * The path below which `getState`, `setState`, `updateState`, `mutate` and `get` work.
   * @default []
   */
  declare namespace: Keys

  constructor(tide: Tide<Global, Instances>) {
    this.tide = tide
    // A subclass may have put one on its prototype.
    this.namespace ??= []
  }

  /** The state below the namespace. */
  getState(): State
  getState(): unknown {
    return this.get<Keys>([] as never)
  }

  /** Replaces the state below the namespace. */
  setState(next: State, options?: EmitOptions): void {
    const { getGlobalState, setGlobalState } = Actions.prototype
    const isPlain =
      this.getGlobalState === getGlobalState &&
      this.setGlobalState === setGlobalState &&
      rootOf(this).mutate === Tide.prototype.mutate
    // `mutate` tells the store the path, but would pass by the methods that a subclass has replaced.
    if (isPlain) rootOf(this).mutate(below(this), () => next, options)
    else this.setGlobalState(setIn(this.getGlobalState(), below(this), next), options)
  }

  /** Replaces the state below the namespace with what `update` makes of it. */
  updateState(update: (state: State) => State, options?: EmitOptions): void {
    check(typeof update === 'function', 'The argument of updateState', update, 'a function')
    this.setState(update(this.getState()), options)
  }

  /** Writes a path below the namespace. */
  mutate<const P extends Path>(
    path: CheckedPath<State, P>,
    update: NoInfer<Update<State, P>>,
    options?: EmitOptions,
  ): void
  mutate(path: Path, update: Update<unknown, Keys>, options?: EmitOptions): void {
    rootOf(this).mutate(below(this, toKeys(path)), update, options)
  }

  /** Reads a path below the namespace. */
  get<const P extends Path>(path: CheckedPath<State, P>): ValueAt<State, P>
  get(path: Path): unknown {
    return rootOf(this).get(below(this, path))
  }

  /** The tide's `getState`. */
  getGlobalState(): Global {
    return this.tide.getState()
  }

  /** The tide's `setState`. */
  setGlobalState(next: Global, options?: EmitOptions): void {
    this.tide.setState(next, options)
  }

  /** Calls `setGlobalState` with what `update` makes of the whole state. */
  updateGlobalState(update: (state: Global) => Global, options?: EmitOptions): void {
    check(typeof update === 'function', 'The argument of updateGlobalState', update, 'a function')
    this.setGlobalState(update(this.getGlobalState()), options)
  }

  /** The tide's `mutate`. */
  mutateGlobal<const P extends Path>(
    path: CheckedPath<Global, P>,
    update: NoInfer<Update<Global, P>>,
    options?: EmitOptions,
  ): void {
    this.tide.mutate<P>(path, update, options)
  }

  /** The tide's `get`. */
  getGlobal<const P extends Path>(path: CheckedPath<Global, P>): ValueAt<Global, P> {
    return this.tide.get<P>(path)
  }

  /** The tide's `getActions`: one instance, or all. */
  getActions(): Instances
  getActions<Name extends keyof Instances>(name: Name): Instances[Name]
  getActions(name?: keyof Instances): unknown {
    return this.tide.getActions(name!)
  }
}

type ActionClass<Instance = object> = new (tide: never) => Instance

/**
 * Builds each class with the tide. Adds `tide.actions`, `tide.getActions` and the component prop
 * `actions`.
 *
 * @example
 * initActions(tide, { todo: TodoActions })
 * tide.actions.todo.add('Buy milk')
 */
export function initActions<State, Instances, Modules>(
  tide: Tide<State, Instances, Modules>,
  classes: NoInfer<{ [Name in keyof Instances]: ActionClass<Instances[Name]> }>,
): void
export function initActions(given: unknown, classes: Record<string, ActionClass>): void {
  const tide = toTide(given, 'initActions')
  check(isObject(classes), 'The classes of initActions', classes, 'an object of action classes')
  for (const [name, Class] of Object.entries(classes)) {
    check(typeof Class === 'function', `The action class ${show(name)}`, Class, 'a class')
  }

  // Added first, so that a constructor can reach the instances built before its own.
  const actions: Record<string, object> = {}
  tide.addProp('actions', actions)
  tide.addProp('getActions', (name?: string) => (name ? actions[name] : actions))
  tide.addComponentProp('actions', actions)
  // `never` lets a class ask for a tide of any types.
  for (const [name, Class] of Object.entries(classes)) actions[name] = new Class(tide as never)
}
