import { setIn } from 'immutable'
import type { ArgsOf, CheckedName, ResultOf, UnknownActions } from '../api/names'
import type { Tide as Store } from '../api/tide'
import { check } from '../checks'
import { show, TideError } from '../errors'
import { createTide } from '../index'
import type { TideOptions } from '../index'
import { seamOf } from '../seam'
import type { Seam } from '../seam'
import type { Edit } from '../state/entries'
import { callListener } from '../state/listeners'
import { toKeys } from '../state/path'
import type { Path } from '../state/path'
import type { CheckedPath, Update, ValueAt } from '../state/pathTypes'
import { takeAuthor } from './authors'
import { namesSameEntry, readIn, toUpdater } from './edits'
import { createScreen } from './screen'
import type { Screen } from './screen'

/** The last argument of each writer. */
export interface EmitOptions {
  /**
   * Runs the `onChange` listeners and updates the components now, not after 1 ms.
   * @default false
   */
  immediate?: boolean
}

type Step<State> = (oldState: State, newState: State) => State

/**
 * Sees each `setState`, and returns the state to store.
 *
 * @example
 * const keepValid: StateMiddleware<State> = (next) => (oldState, newState) =>
 *   isValid(newState) ? next(oldState, newState) : oldState
 */
export type StateMiddleware<State = unknown> = (next: Step<State>) => Step<State>

/** Stands for the action class instances of a tide whose classes are not known. */
export type UnknownInstances = Readonly<Record<string, object>>

export interface GetActions<Instances> {
  (): Instances
  <Name extends keyof Instances>(name: Name): Instances[Name]
}

export type ClassicFire<Modules> = <Name extends string>(
  name: CheckedName<Modules, Name>,
  ...args: ArgsOf<Modules, Name>
) => Promise<ResultOf<Modules, Name>>

interface Options<State> extends Pick<TideOptions, 'inspect'> {
  /**
   * State middleware. The last listed is outermost.
   * @default []
   */
  middleware?: readonly StateMiddleware<State>[]
}

const takeNew: Step<unknown> = (_, newState) => newState

function checkFree(isTaken: boolean, name: string, owner: string): void {
  if (isTaken) {
    throw new TideError('bad-option', `${owner} already has ${show(name)}. Pick another name.`)
  }
}

/**
 * The tide of tide 2.3, on a store of this package. Its state is `null` until the first `setState`.
 * `Instances` types what `initActions` adds, and `Modules` what `init` adds.
 *
 * @example
 * const tide = new Tide()
 * tide.setState(Map({ count: 0 }))
 * tide.mutate('count', 1)
 */
export class Tide<State = unknown, Instances = UnknownInstances, Modules = UnknownActions> {
  /** The store as `createTide` returns it, for the hooks, persistence and the inspectors. */
  readonly store: Store<State, Modules>
  /** The action class instances by name. Added by `initActions`. */
  declare actions: Instances
  /** One action class instance, or all. Added by `initActions`. */
  declare getActions: GetActions<Instances>
  /** Runs `module.action`. Added by `init`. */
  declare fire: ClassicFire<Modules>

  // Private names, so that none of them is taken for `addProp` or a subclass.
  readonly #seam: Seam
  readonly #screen: Screen
  #chain = takeNew
  // These two are replaced, never changed: `emit` loops over one, and components memoise on the other.
  #listeners: readonly (() => void)[] = []
  #componentProps: Readonly<Record<string, unknown>> = {}
  /** What the running timer is for. */
  #due: 'emit' | 'show' | undefined
  /** The `mutate` that is on its way through `setState`. */
  #mutation: { after: unknown; edit: Edit } | undefined
  #ownEdit: Edit | undefined

  constructor(options?: Options<State>) {
    const { middleware = [], inspect } = options ?? {}
    check(Array.isArray(middleware), 'The option middleware', middleware, 'an array of functions')
    // The app gives the tide its state and its modules later.
    this.store = createTide<unknown>({ state: null, inspect }) as unknown as Store<State, Modules>
    this.#seam = seamOf(this.store, 'Tide')
    this.#screen = createScreen(this, this.#seam, () => this.#later('show'))
    this.#seam.listen((event) => {
      if (event.type !== 'write' || event.edit === this.#ownEdit) return
      if (!Object.is(event.before, event.after)) this.emitChange()
    })
    middleware.forEach((one) => this.addMiddleware(one))
  }

  /** The state now. Assigning it passes no middleware and runs no `onChange` listener. */
  get state(): State {
    // The store holds what the typed writers gave it.
    return this.#seam.state.present() as State
  }

  set state(next: State) {
    const mutation = this.#mutation
    this.#mutation = undefined
    const isMutation = mutation && mutation.after === next
    this.#ownEdit = isMutation ? mutation.edit : { keys: [], value: toUpdater(this.state, next) }
    try {
      this.#seam.state.write(this.#ownEdit, 'set', takeAuthor(this.#seam))
    } finally {
      this.#ownEdit = undefined
    }
  }

  /** The state now. */
  getState(): State {
    return this.state
  }

  /** Passes `next` through the state middleware, stores the result, then calls `emitChange`. */
  setState(next: State, options?: EmitOptions): void {
    // The chain is made of middleware for this `State`.
    this.state = this.#chain(this.state, next) as State
    this.emitChange(options)
  }

  /** Calls `setState` with what `update` makes of the state. */
  updateState(update: (state: State) => State, options?: EmitOptions): void {
    check(typeof update === 'function', 'The argument of updateState', update, 'a function')
    this.setState(update(this.state), options)
  }

  /** Writes a value, or the result of an updater, with Immutable's `setIn` and then `setState`. */
  mutate<const P extends Path>(
    path: CheckedPath<State, P>,
    update: NoInfer<Update<State, P>>,
    options?: EmitOptions,
  ): void
  mutate(path: Path, update: unknown, options?: EmitOptions): void {
    const keys = toKeys(path)
    const isUpdater = typeof update === 'function'
    const old = isUpdater ? readIn(this.getState(), keys) : undefined
    const value: unknown = isUpdater ? update(old) : update
    const before = this.getState()
    const after = setIn(before, keys, value)
    // Told the path, the store visits only that path's subscribers. But it then builds its own
    // copy of `after`, which is safe only if no code of the app gets to hold the original.
    const isUnseen = this.#chain === takeNew && this.setState === Tide.prototype.setState
    if (isUnseen && before === this.state && after !== before && namesSameEntry(before, keys)) {
      // An updater's result also holds all that it left alone, which a replay must not write.
      const replay = isUpdater && old === readIn(before, keys) ? toUpdater(old, value) : () => value
      this.#mutation = { after, edit: { keys, value: replay } }
    }
    this.setState(after, options)
  }

  /** The value at a path, by Immutable's `getIn`. */
  get<const P extends Path>(path: CheckedPath<State, P>): ValueAt<State, P>
  get(path: Path = []): unknown {
    return readIn(this.getState(), toKeys(path))
  }

  /** Adds a listener, which gets no arguments. It also hears writes made through `store`. */
  onChange(listener: () => void): void {
    check(typeof listener === 'function', 'The listener of onChange', listener, 'a function')
    this.#listeners = [...this.#listeners, listener]
  }

  /** Undoes one `onChange` of that listener. */
  offChange(listener: () => void): void {
    const found = this.#listeners.indexOf(listener)
    this.#listeners = this.#listeners.filter((_, index) => index !== found)
  }

  /** Calls `emit` once after 1 ms, however often it is called meanwhile. */
  emitChange(options?: EmitOptions): void {
    if (options?.immediate) this.emit()
    else this.#later('emit')
  }

  // One timer for both, so that components never come before the listeners.
  #later(job: 'emit' | 'show'): void {
    const isRunning = !!this.#due
    if (this.#due !== 'emit') this.#due = job
    if (isRunning) return
    this.#seam.clock.setTimeout(() => {
      const due = this.#due
      this.#due = undefined
      if (due === 'emit') this.emit()
      else this.#screen.show()
    }, 1)
  }

  /** Runs the listeners now, then updates the components. A waiting timer still does so again. */
  emit(): void {
    const listeners = this.#listeners
    for (const listener of listeners) {
      const isListening = listeners === this.#listeners || this.#listeners.includes(listener)
      if (isListening) callListener(this.#seam.report, listener)
    }
    this.#screen.show()
  }

  /** Adds state middleware around all that was added before. */
  addMiddleware(middleware: StateMiddleware<State>): void {
    check(typeof middleware === 'function', 'A state middleware', middleware, 'a function')
    // The chain only ever gets this tide's states.
    const chain = (middleware as StateMiddleware)(this.#chain)
    check(typeof chain === 'function', 'What a state middleware returns', chain, 'a function')
    this.#chain = chain
  }

  /** Sets a member of the tide. Throws if the name is taken. */
  addProp(name: string, value: unknown): void {
    checkFree(name in this, name, 'The tide')
    Object.assign(this, { [name]: value })
  }

  /** Sets a member of the components' `tide` prop. Throws if the name is taken. */
  addComponentProp(name: string, value: unknown): void {
    checkFree(Object.hasOwn(this.#componentProps, name), name, "The components' tide prop")
    this.#componentProps = { ...this.#componentProps, [name]: value }
  }

  /** All that `addComponentProp` has added. */
  getComponentProps(): Readonly<Record<string, unknown>> {
    return this.#componentProps
  }
}

/** Returns the value with its types erased, or throws if it is no `Tide`. */
export function toTide(value: unknown, place: string): Tide {
  check(value instanceof Tide, `The tide of ${place}`, value, 'a Tide from tide-machine/classic')
  return value
}
