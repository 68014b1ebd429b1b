import { createActor } from 'xstate'
import type {
  AnyActorLogic,
  AnyActorRef,
  AnyActorScope,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyStateNode,
} from 'xstate'
import { isMachine } from '../engine/logic'
import { show } from '../errors'
import { fill } from './fill'
import { withoutMarkers } from './references'
import { activeNodes, isListener } from './snapshot'
import type { FlowSnapshot } from './snapshot'

/** Makes the children, sets the timers, and gives the actor its first snapshot. */
export type Start = (scope: AnyActorScope) => AnyMachineSnapshot

interface ChildPlan {
  id: string
  src: string
  systemId: string | undefined
  logic: AnyActorLogic
  input?: unknown
  syncSnapshot?: boolean
}

const INIT = { type: 'xstate.init' }

/** What XState lets be a value or a function of the context. */
function resolve(given: unknown, context: unknown, { self, system }: AnyActorScope): unknown {
  return typeof given === 'function' ? given({ context, event: INIT, self, system }) : given
}

function startingFrom(machine: AnyStateMachine, saved: FlowSnapshot): AnyActorLogic {
  return Object.assign(Object.create(machine), {
    getInitialSnapshot: prepare(machine, saved, false),
  })
}

function planChildren(
  machine: AnyStateMachine,
  nodes: AnyStateNode[],
  saved: FlowSnapshot,
  isModule: boolean,
): ChildPlan[] {
  const { actors } = machine.implementations
  const left = new Map(Object.entries(saved.children))
  const plans: ChildPlan[] = []

  function plan(child: Omit<ChildPlan, 'logic'>, logic: unknown, isOnRoot: boolean): void {
    const { snapshot } = left.get(child.id) ?? {}
    left.delete(child.id)
    if (typeof logic !== 'object' || !logic) throw new Error(`it has no actor ${show(child.src)}`)
    if (snapshot && isMachine(logic)) plans.push({ ...child, logic: startingFrom(logic, snapshot) })
    else if (isListener(logic, isOnRoot)) plans.push({ ...child, logic: logic as AnyActorLogic })
    else throw new Error(`its state now starts the request ${show(child.src)}`)
  }

  for (const node of nodes) {
    node.invoke.forEach(({ id, src, systemId, input, onSnapshot }, index) => {
      if (saved.ended.includes(id)) return
      const given = [node.config.invoke].flat()[index]!.src
      const logic = typeof given === 'string' ? actors[given] : given
      const child = { id, src: `${src}`, systemId, input, syncSnapshot: !!onSnapshot }
      plan(child, logic, isModule && node === machine.root)
    })
  }
  // The rest were spawned, or invoked by a state that no longer does.
  for (const [id, { src, systemId }] of left) {
    if (!src.startsWith('xstate.')) plan({ id, src, systemId }, actors[src], false)
  }
  return plans
}

/** The context that a new actor would have, for the fields that a release has added. */
function defaultContext({ config }: AnyStateMachine, { self }: AnyActorScope): unknown {
  if (typeof config.context !== 'function') return config.context
  try {
    return config.context({ input: undefined, self, spawn: () => undefined })
  } catch {
    // A child machine may need its input, which is not kept.
    return undefined
  }
}

function findHistory(
  machine: AnyStateMachine,
  saved: FlowSnapshot,
): Record<string, AnyStateNode[]> {
  const found = Object.entries(saved.history).flatMap(([id, states]) => {
    try {
      return [[id, states.map((state) => machine.getStateNodeById(state))] as const]
    } catch {
      // Without a memory, a history state leads to its default.
      return []
    }
  })
  return Object.fromEntries(found)
}

/** Throws if the snapshot does not fit the machine. It starts nothing, and no entry action runs. */
export function prepare(machine: AnyStateMachine, saved: FlowSnapshot, isModule = true): Start {
  const historyValue = findHistory(machine, saved)
  const output = withoutMarkers(saved.output, new Map())
  const resolved = machine.resolveState({ value: saved.value, context: {}, historyValue, output })
  const nodes = resolved.status === 'done' ? [] : activeNodes(machine, resolved.value)
  const plans = nodes.length ? planChildren(machine, nodes, saved, isModule) : []

  return (scope) => {
    const { self, system } = scope
    const filled = fill(defaultContext(machine, scope), saved.context)
    // The user's functions run first: if one throws, no child is left holding a `systemId`.
    const inputs = plans.map(({ input }) => resolve(input, filled, scope))
    const timers = nodes.flatMap((node) =>
      [...new Map(node.after.map(({ eventType, delay }) => [eventType, delay]))].map(
        ([type, delay]) => {
          const given = typeof delay === 'string' ? machine.implementations.delays[delay] : delay
          return { type, ms: Number(resolve(given, filled, scope)) || 0 }
        },
      ),
    )

    const children = new Map<string, AnyActorRef>()
    plans.forEach(({ logic, ...options }, index) => {
      children.set(
        options.id,
        createActor(logic, { ...options, input: inputs[index], parent: self }),
      )
    })
    // Under the id that XState gives the timer, so that leaving the state cancels it.
    scope.defer(() => {
      for (const { type, ms } of timers) system.scheduler.schedule(self, self, { type }, ms, type)
    })
    const context = withoutMarkers(filled, children)
    return { ...resolved, context, children: Object.fromEntries(children) }
  }
}
