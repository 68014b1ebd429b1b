import { createActor } from 'xstate'
import type { AnyActorRef, AnyActorScope, AnyMachineSnapshot, AnyStateMachine } from 'xstate'
import { abandon } from '../../engine/restoring'
import { ACTIVE } from '../../engine/stopping'
import { defaultContexts, fillContext } from './defaults'
import type { Observer } from './observer'
import type { ChildPlan, Plan } from './plan'
import { withoutMarkers } from './references'

// A context may refer to any actor of its flow. So all actors are made first, each with an empty
// snapshot, and those are filled in before any of them starts.

interface Shell {
  scope: AnyActorScope
  snapshot: AnyMachineSnapshot
  /** By the id that they were saved under. */
  children: Map<string, Shell>
}

/** What XState lets be a value or a function. */
function resolve(given: unknown, { scope, snapshot }: Shell, event: object): unknown {
  if (typeof given !== 'function') return given
  return given({ context: snapshot.context, event, self: scope.self, system: scope.system })
}

/** The event that started a child is not kept, and its input may have come from there. */
function orNothing(attempt: () => unknown): unknown {
  try {
    return attempt()
  } catch {
    return undefined
  }
}

/** The context that a new actor would have, for the fields that a release has added. */
function defaultContext({ config }: AnyStateMachine, self: AnyActorRef, input: unknown): unknown {
  const { context } = config
  if (typeof context !== 'function') return context
  return orNothing(() => context({ input, self, spawn: () => undefined }))
}

/** A delay is asked for again, so that it can be the time to a deadline, unless it reads its event. */
function delayOf(given: unknown, shell: Shell, saved?: number): number {
  let readsEvent = false
  const event = new Proxy({}, { get: () => void (readsEvent = true) })
  const ask = (): unknown => resolve(given, shell, event)
  const ms = saved === undefined ? ask() : orNothing(ask)
  return (readsEvent || typeof ms !== 'number' ? (saved ?? Number(ms)) : ms) || 0
}

/** Makes the children, sets the timers, and gives the flow its first snapshot. No entry action runs. */
export function restore(
  whole: Plan,
  flowScope: AnyActorScope,
  flowInput: unknown,
  observer: Observer,
): AnyMachineSnapshot {
  const made: AnyActorRef[] = []
  const timers: { scope: AnyActorScope; type: string; ms: number }[] = []
  const flow: Shell = { scope: flowScope, snapshot: { ...whole.resolved }, children: new Map() }

  function makeChildren({ children }: Plan, parent: Shell): void {
    for (const { id, keepsId, logic, src, systemId, syncSnapshot, plan } of children) {
      const shell = { snapshot: { ...(plan?.resolved ?? ACTIVE) }, children: new Map() } as Shell
      const getInitialSnapshot = (scope: AnyActorScope): unknown => {
        shell.scope = scope
        return shell.snapshot
      }
      const wrapped = Object.assign(Object.create(logic), { getInitialSnapshot })
      const options = { src, systemId, syncSnapshot, parent: parent.scope.self }
      made.push(createActor(wrapped, { ...options, id: keepsId ? id : undefined }))
      parent.children.set(id, shell)
      if (plan) makeChildren(plan, shell)
    }
  }

  function withActors(saved: unknown, holder: Shell): unknown {
    return withoutMarkers(saved, (address) => {
      if (!Array.isArray(address)) return holder.children.get(address as string)?.scope.self
      const found = address.reduce<Shell | undefined>((at, id) => at?.children.get(id), flow)
      return found?.scope.self
    })
  }

  function fillChild(
    { id, logic, input, state, start, plan }: ChildPlan,
    parent: Shell,
    init: object,
  ): void {
    const shell = parent.children.get(id)!
    const { scope, snapshot } = shell
    const getInput = (): unknown =>
      start ? withActors(start.input, parent) : resolve(input, parent, init)
    if (plan) fillMachine(plan, shell, orNothing(getInput))
    else if (!state || logic.start)
      Object.assign(snapshot, logic.getInitialSnapshot(scope, getInput()))
    else {
      const kept = withActors(state, shell) as AnyMachineSnapshot
      Object.assign(snapshot, logic.restoreSnapshot?.(kept, scope) ?? kept)
    }
  }

  function fillMachine({ saved, nodes, children }: Plan, shell: Shell, input: unknown): void {
    const { scope, snapshot } = shell
    const defaults = defaultContext(snapshot.machine, scope.self, input)
    defaultContexts.set(scope.self, defaults)
    const actors = [...shell.children.values()].map(({ scope: { self } }) => [self.id, self])
    snapshot.children = Object.fromEntries(actors)
    snapshot.context = fillContext(defaults, withActors(saved.context, shell), saved.removed)
    for (const child of children) fillChild(child, shell, { type: 'xstate.init', input })

    const afters = nodes.flatMap(({ after }) => after)
    for (const [type, delay] of new Map(afters.map((one) => [one.eventType, one.delay]))) {
      const known = saved.timers?.[type]
      const given =
        typeof delay === 'string' ? snapshot.machine.implementations.delays[delay] : delay
      if (known !== null) timers.push({ scope, type, ms: delayOf(given, shell, known) })
    }
  }

  try {
    makeChildren(whole, flow)
    fillMachine(whole, flow, flowInput)
  } catch (error) {
    abandon(whole.resolved, made, flowScope)
    throw error
  }
  for (const { scope, type, ms } of timers) {
    const { self, system } = scope
    observer.timersOf(self).set(type, { ms })
    // Under the id that XState gives the timer, so that leaving the state cancels it.
    scope.defer(() => system.scheduler.schedule(self, self, { type }, ms, type))
  }
  return flow.snapshot
}
