import type { AnyActor, AnyActorRef } from 'xstate'
import { lineage } from '../engine/lineage'
import { instanceOfCall as instancesByCall } from '../flows/fires'
import { HOST, hostingOf } from '../flows/host'
import type { Host } from '../flows/host'
import type { Call } from '../runtime/call'
import { instanceIn } from '../runtime/module'
import type { Instance, Module, Resume } from '../runtime/module'
import type { Key } from '../state/path'
import type { Seam } from './store'
import type { CallView, InstanceView, ModuleView } from './views'

export { SPAWN } from '../runtime/module'

const NONE: ReadonlyMap<string, InstanceView> = /* @__PURE__ */ new Map()

/** False until the module is loaded. */
export function isKeyed(module: ModuleView): boolean {
  return !!hostingOf(module.content)?.isKeyed
}

/** By their keys as text, oldest first. The map is live until the module's actor is replaced. */
export function instancesOf(module: ModuleView): ReadonlyMap<string, InstanceView> {
  return (module as Module).keyed?.instances ?? NONE
}

export function wasFiredAt(instance: InstanceView): boolean {
  return !!(instance as Instance).statusWatches
}

function hostOf(actor: AnyActorRef): Module | undefined {
  // Every reference in a running system is an Actor.
  return ((actor as AnyActor).logic[HOST] as Host | undefined)?.module
}

/** Set for the own actor of a flow or of an instance, from the moment that it is made. */
export function flowOf(
  actor: AnyActorRef,
): { module: ModuleView; name: string; key?: Key } | undefined {
  const host = hostOf(actor)
  const instance = host && instanceIn(host)
  return host && { module: instance?.module ?? host, name: host.name, key: instance?.key }
}

/** The instance that the actor is, or runs below. */
export function instanceOfActor(actor: AnyActorRef): InstanceView | undefined {
  const host = lineage(actor).map(hostOf).find(Boolean)
  return host && instanceIn(host)
}

/** The instance that a fire, a spawn or a service belongs to, from just after its `call` event. */
export function instanceOfCall(call: CallView): InstanceView | undefined {
  return instancesByCall.get(call as Call)
}

/**
 * Starts the instance that `input` names, from `resume` if that gives a snapshot. One that is there
 * gets a new actor. Does nothing unless the module is a keyed flow that has started.
 */
export function resumeInstance(
  seam: Seam,
  module: ModuleView,
  input: unknown,
  resume?: Resume,
): InstanceView | undefined {
  return seam.stopped ? undefined : (module as Module).keyed?.resume(input, resume)
}
