import type { AnyActorLogic, AnyStateMachine, InputFrom } from 'xstate'
import { BUILD } from '../api/flow'
import type { Flow, KeyedFlow } from '../api/flow'
import type { Tide } from '../api/tide'
import { check, checkFunction, checkOptions, checkTime, isObject } from '../checks'
import { isMachine, wrapMachine } from '../engine/logic'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import type { Key } from '../state/path'
import { hostMachine, HOSTING } from './host'
import type { Hosting } from './host'
import { hubLogic } from './hub'

/** The options of a flow that has one actor. */
export interface FlowOptions<Input, Store = Tide> {
  /** The machine's input, or a function that is asked for it at each start. */
  input?: Input | ((tide: Store) => Input)
  key?: never
  keep?: never
}

/** The options of a flow that has one instance for each key. */
export interface KeyedFlowOptions<Input, FlowKey extends Key = Key> {
  /** Names the instance that this input belongs to. */
  key: (input: Input) => FlowKey
  /**
   * How many ms a finished instance stays.
   * @default until it is dismissed
   */
  keep?: number
  input?: never
}

interface LooseOptions {
  input?: unknown
  key?: (input: unknown) => unknown
  keep?: number
}

function hostWithInput(
  runtime: Runtime,
  module: Module,
  machine: AnyStateMachine,
  input: unknown,
): AnyActorLogic {
  const hosted = hostMachine(runtime, module, machine, () =>
    typeof input === 'function' ? input(runtime.tide) : input,
  )
  return wrapMachine(hosted, {
    getInitialSnapshot(scope) {
      try {
        return hosted.getInitialSnapshot(scope)
      } catch (error) {
        // XState's own stand-in for a snapshot has no `matches` or `context` for a screen to read.
        return { ...machine.resolveState({ value: {}, context: {} }), status: 'error', error }
      }
    },
  })
}

function hostingFor(machine: AnyStateMachine, options: LooseOptions): Hosting | undefined {
  const { input, key, keep = Infinity } = options
  if (key) {
    const setup = { machine, key, keep }
    return { isKeyed: true, logic: (runtime, module) => hubLogic(runtime, module, setup) }
  }
  if (input === undefined) return undefined
  return { logic: (runtime, module) => hostWithInput(runtime, module, machine, input) }
}

/**
 * A machine as a module, with its input or with one instance for each key. A function in place of the
 * machine builds it for each store, so that its guards and actions can use the store.
 *
 * @example
 * flow(checkout, { input: (tide: Tide<State>) => ({ cart: tide.get('cart') }) })
 * flow(upload, { key: ({ id }) => id })
 * flow((tide: Tide<State>) => createMachine({ on: { pay: { guard: () => tide.get('cart').size > 0 } } }))
 */
export function flow<Machine extends AnyStateMachine, FlowKey extends Key, Store = Tide>(
  machine: Machine | ((tide: Store) => Machine),
  options: KeyedFlowOptions<InputFrom<Machine>, FlowKey>,
): KeyedFlow<Machine, FlowKey>
export function flow<Machine extends AnyStateMachine, Store = Tide>(
  machine: Machine | ((tide: Store) => Machine),
  options?: FlowOptions<InputFrom<Machine>, Store>,
): Flow<Machine>
export function flow(source: unknown, given: unknown = {}): Flow<unknown> {
  const isSource = typeof source === 'function' || (isObject(source) && isMachine(source))
  check(isSource, 'The first argument of flow', source, 'a machine, or a function that builds one')
  checkOptions('flow', given, ['input', 'key', 'keep'])
  const options: LooseOptions = { ...(given as object) }
  const { input, key, keep } = options
  checkFunction('The option key', key)
  check(!key || input === undefined, 'The input of a keyed flow', input, 'given to spawn')
  if (keep !== undefined) {
    checkTime('The option keep', keep)
    check(key, 'The option key', key, 'a function if there is keep')
  }

  return {
    [BUILD](tide) {
      const machine: unknown = typeof source === 'function' ? source(tide) : source
      // The store refuses what is no machine, and can name the module.
      if (!isObject(machine) || !isMachine(machine)) return machine
      const hosting = hostingFor(machine, options)
      return hosting ? Object.assign(wrapMachine(machine, {}), { [HOSTING]: hosting }) : machine
    },
  }
}
