import { createActor } from 'xstate'
import type {
  AnyActor,
  AnyActorLogic,
  AnyActorRef,
  AnyActorScope,
  AnyMachineSnapshot,
} from 'xstate'
import type { Delayed } from '../../engine/delays'
import { isMachine } from '../../engine/logic'
import { abandon } from '../../engine/restoring'
import { ACTIVE } from '../../engine/stopping'
import { show } from '../../errors'
import { openAny } from '../encoding/collections'
import { leaf, walk } from '../encoding/walk'
import { askWithoutEvent, orNothing } from './asking'
import { fillContext, holdsWish, Wish } from './defaults'
import type { KeeperHost } from './keeper'
import { newRequest } from './plan'
import type { ChildPlan, Plan } from './plan'
import { withoutMarkers } from './references'
import { beginsWithRequest, findRequests, isRequest, rankOfChild } from './requests'
import type { Rank } from './requests'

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

/** A delay is asked for again, so that it can be the time to a deadline, unless it reads its event. */
function delayOf(given: unknown, shell: Shell, saved?: number): number {
  const [ms, fields] = askWithoutEvent((event) => resolve(given, shell, event))
  return (fields.length || typeof ms !== 'number' ? (saved ?? Number(ms)) : ms) || 0
}

/** What a machine does as it starts shows only in its first snapshot. Nothing of it has run yet. */
function checkNew({ scope, snapshot }: Shell, rank: Rank): void {
  if (snapshot.status === 'error') throw snapshot.error
  // Every reference in a running system is an Actor.
  const [request] = findRequests(scope.self as AnyActor, new WeakSet(), rank)
  if (request) throw newRequest(request.src)
}

/** Makes the children, sets the timers, and gives the flow its first snapshot. No entry action runs. */
export function restore(
  whole: Plan,
  flowScope: AnyActorScope,
  flowInput: unknown,
  { seam, complain }: KeeperHost,
): AnyMachineSnapshot {
  const made: AnyActorRef[] = []
  const timers: [AnyActorScope, Delayed][] = []
  const flow: Shell = { scope: flowScope, snapshot: { ...whole.resolved }, children: new Map() }

  function makeChild(child: ChildPlan, parent: Shell): AnyActorRef {
    const { id, keepsId, logic, src, systemId, syncSnapshot, plan } = child
    const shell = { snapshot: { ...(plan?.resolved ?? ACTIVE) }, children: new Map() } as Shell
    const getInitialSnapshot = (scope: AnyActorScope): unknown => {
      shell.scope = scope
      return shell.snapshot
    }
    const wrapped = Object.assign(Object.create(logic), { getInitialSnapshot })
    const options = { src, systemId, syncSnapshot, parent: parent.scope.self }
    const actor = createActor(wrapped, { ...options, id: keepsId ? id : undefined })
    made.push(actor)
    parent.children.set((child.id ||= actor.id), shell)
    plan?.children.forEach((inner) => makeChild(inner, shell))
    return actor
  }

  /** Puts children in the place of the wishes, and adds the new ones to the plan. */
  function grant(context: unknown, { children, rank }: Plan, shell: Shell): unknown {
    const { machine } = shell.snapshot
    return walk(context, 'read', (wish) => {
      if (!(wish instanceof Wish)) return openAny(wish)
      const { src, options: { id = '', ...options } = {} } = wish
      const { systemId } = options
      const namesake = systemId && children.find((child) => child.systemId === systemId)
      const known = shell.children.get(namesake ? namesake.id : id)
      if (known) return leaf(known.scope.self)
      const logic = machine.implementations.actors[src as string] as AnyActorLogic | undefined
      const sends =
        logic && (isMachine(logic) ? beginsWithRequest(logic) : isRequest(logic, id, machine, rank))
      if (!logic || sends || holdsWish(options.input)) {
        complain(`resumes without its new child ${show(id || src)}`)
        return leaf(undefined)
      }
      const child = { ...options, id, keepsId: !!id, logic, src: src as string }
      children.push(child)
      return leaf(makeChild(child, shell))
    })
  }

  function withActors(saved: unknown, holder: Shell): unknown {
    return withoutMarkers(saved, (address) => {
      if (!Array.isArray(address)) return holder.children.get(address as string)?.scope.self
      const found = address.reduce<Shell | undefined>((at, id) => at?.children.get(id), flow)
      return found?.scope.self
    })
  }

  function fillChild(
    { id, logic, input, state, start, status, plan }: ChildPlan,
    parent: Shell,
    init: object,
  ): void {
    const shell = parent.children.get(id)!
    const { scope, snapshot } = shell
    const getInput = (): unknown =>
      start ? withActors(start.input, parent) : resolve(input, parent, init)
    // The event that started a machine is not kept, and its input may have come from there.
    if (plan) return fillMachine(plan, shell, orNothing(getInput))
    const kept = withActors(state, shell) as AnyMachineSnapshot | undefined
    Object.assign(
      snapshot,
      !status && (logic.start || !kept) && logic.getInitialSnapshot(scope, getInput()),
      kept && (logic.restoreSnapshot?.(kept, scope) ?? kept),
      status && { status },
    )
  }

  function fillMachine(plan: Plan, shell: Shell, input: unknown): void {
    const { saved, rank, nodes, children } = plan
    const { scope, snapshot } = shell
    const { machine } = snapshot
    const context = withActors(saved.context, shell)
    const filled = fillContext(seam, machine, scope.self, input, context, saved.removed)
    snapshot.context = filled !== context && holdsWish(filled) ? grant(filled, plan, shell) : filled
    const actors = [...shell.children.values()].map(({ scope: { self } }) => [self.id, self])
    snapshot.children = Object.fromEntries(actors)
    for (const child of children) {
      fillChild(child, shell, { type: 'xstate.init', input })
      if (!child.plan && isMachine(child.logic)) {
        checkNew(shell.children.get(child.id)!, rankOfChild(machine, rank, child.id))
      }
    }

    const afters = nodes.flatMap(({ after }) => after)
    for (const [type, delay] of new Map(afters.map((one) => [one.eventType, one.delay]))) {
      const known = saved.timers?.[type]
      if (known === null) continue
      const given = typeof delay === 'string' ? machine.implementations.delays[delay] : delay
      // Under the id that XState gives the timer, so that leaving the state cancels it.
      timers.push([
        scope,
        { to: scope.self, event: { type }, ms: delayOf(given, shell, known), id: type },
      ])
    }
    for (const one of withActors(saved.delayed ?? [], shell) as (Delayed | undefined)[]) {
      if (one?.to) timers.push([scope, one])
      else if (one)
        complain(
          `has lost its delayed event ${show(one.event.type)}, which was for an actor outside it`,
        )
    }
  }

  try {
    whole.children.forEach((child) => makeChild(child, flow))
    fillMachine(whole, flow, flowInput)
  } catch (error) {
    abandon(whole.resolved, made, flowScope)
    throw error
  }
  for (const [{ self, system, defer }, { to, event, ms, id }] of timers) {
    defer(() => system.scheduler.schedule(self, to, event, ms, id))
  }
  return flow.snapshot
}
