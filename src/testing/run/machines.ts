import type { AnyActor, AnyActorRef, AnyMachineSnapshot, AnyStateMachine } from 'xstate'
import { isMachine } from '../../engine/logic'
import { flowOf, instancesOf } from '../../seam'
import type { Seam } from '../../seam'
import { crash } from '../story/findings'
import type { Finding } from '../story/findings'
import { transitionWords } from '../story/storeWords'
import type { Words } from '../story/story'
import { valueText } from '../story/values'
import type { Coverage } from './coverage'

export interface MachineWatcher {
  coverage: Coverage
  tell(words: Words): void
  find(finding: Finding): void
}

function flowName(actor: AnyActorRef): string {
  const { name, key } = flowOf(actor)!
  return key === undefined ? name : `${name}[${valueText(key)}]`
}

/** Follows the store's machines through every state, also those that they leave at once. */
export function watchMachines(seam: Seam, { coverage, tell, find }: MachineWatcher): void {
  const flows = new Map<object, AnyMachineSnapshot | undefined>()

  function adopt(actor: AnyActorRef): void {
    const flow = flowOf(actor)
    if (!flow) return
    const machine: AnyStateMachine = (actor as AnyActor).logic
    flows.set(actor, undefined)
    coverage.start(flow.name, machine)
    actor.subscribe({ error: (error) => find(crash(flowName(actor), error)) })
  }

  function see(actor: AnyActorRef, snapshot: AnyMachineSnapshot): void {
    if (!flows.has(actor)) return
    const before = flows.get(actor)
    flows.set(actor, snapshot)
    coverage.enter(flowOf(actor)!.name, snapshot.value)
    if (before !== snapshot) tell(() => transitionWords(flowName(actor), before, snapshot))
  }

  // A store that was not given the clock is met only when its machines have started.
  for (const { actor } of [...seam.modules.values()].flatMap((one) => [
    one,
    ...instancesOf(one).values(),
  ])) {
    if (!actor) continue
    adopt(actor)
    see(actor, actor.getSnapshot())
  }
  seam.root.system.inspect((event) => {
    // Every reference in a running system is an actor's, and `see` looks only at machines.
    const actor = event.actorRef as AnyActorRef
    if (event.type === '@xstate.actor') adopt(actor)
    else if ('snapshot' in event) see(actor, event.snapshot as AnyMachineSnapshot)
  })
}

/** The store's loaded machines, by module. */
export function machinesOf({ modules }: Seam): [string, AnyStateMachine][] {
  return [...modules].flatMap(([name, { content }]) =>
    isMachine(content) ? [[name, content]] : [],
  )
}
