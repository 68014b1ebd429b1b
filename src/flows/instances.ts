import type { AnyActorRef, AnyActorScope, AnyStateMachine } from 'xstate'
import { check } from '../checks'
import { startTimer } from '../engine/clock'
import { stopChildNow } from '../engine/crash'
import { createUnspawned } from '../engine/unspawned'
import { cancellation, show, TideError } from '../errors'
import type { Call } from '../runtime/call'
import { createModule, hold, isKey, SPAWN } from '../runtime/module'
import type { Instance, Keyed, Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import { flowTopic } from '../runtime/topics'
import type { Key } from '../state/path'
import { checkEvent, fireEvent } from './events'
import { instanceOfCall } from './fires'
import { hostMachine } from './host'

/** A keyed flow, with its options checked. */
export interface KeyedSetup {
  machine: AnyStateMachine
  key(input: unknown): unknown
  keep: number
}

interface Entry extends Instance {
  /** Ends the timer of `keep`. */
  endTimer?: () => void
}

const ignore = (): void => {}
const hasCrashed = ({ actor }: Instance): boolean => actor?.getSnapshot().status === 'error'

/** The instances below one hub. `close` stops them, and is for the hub to call as it stops. */
export function createInstances(
  runtime: Runtime,
  module: Module,
  { machine, key: keyOf, keep }: KeyedSetup,
  hub: AnyActorScope,
): Keyed & { close(): void } {
  const { calls, statuses, topics } = runtime
  const { name } = module
  const instances = new Map<string, Entry>()
  /** Those that `leave` has taken out, with their actors, which are still to be stopped. */
  const left = new Map<Entry, AnyActorRef | undefined>()
  const isListed = (instance: Entry): boolean => instances.get(instance.id) === instance

  function announceKeys(): void {
    let keys: Key[] | undefined
    keyed.keys = instances.size
      ? () => (keys ??= Array.from(instances.values(), ({ key }) => key))
      : undefined
    topics.tell(flowTopic(name))
  }

  function identify(input: unknown): Key {
    const key = keyOf(input)
    check(isKey(key), `The key of ${show(name)}`, key, 'a string or a number')
    return key
  }

  function open(key: Key, input: unknown): Entry {
    const id = `${key}`
    const known = instances.get(id)
    if (known) return Object.assign(known, { input })
    const instance = Object.assign(createModule(name), { content: machine, module, id, key, input })
    instances.set(id, instance)
    announceKeys()
    return instance
  }

  /** Takes the actor away first, so that it does not hear of the cancellations. */
  function stop(instance: Entry, doomed: Call[], actor = instance.actor): void {
    instance.actor = undefined
    instance.endTimer?.()
    instance.endTimer = undefined
    // One that is dismissed as it finishes, by a listener to what it emits, has answered its fires.
    const value = actor?.getSnapshot()
    for (const [call, since] of value?.status === 'done' ? [...instance.fires] : []) {
      if (since !== undefined) calls.end(call, { status: 'success', value })
    }
    calls.cancel([...instance.fires.keys(), ...doomed], 'aborted')
    if (actor) stopChildNow(hub, actor, machine)
  }

  function forgetLater(instance: Entry, actor: AnyActorRef): void {
    if (instance.actor !== actor || actor.getSnapshot().status !== 'done') return
    const note = { kind: 'forget', name, key: instance.id } as const
    instance.endTimer = startTimer(runtime.clock, keep, () => keyed.dismiss(instance.id), note)
  }

  function startActor(instance: Entry): void {
    const { input } = instance
    const logic = hostMachine(runtime, instance, machine, () => input)
    const { transition } = logic
    logic.transition = (snapshot, event, scope) => {
      if (instance.fires.size) keyed.stirred.add(instance)
      return transition(snapshot, event, scope)
    }
    const actor = createUnspawned(logic, name, hub.self, input)
    // Its `context` function has run, and may have done anything.
    if (!isListed(instance) || instance.actor || runtime.stopped)
      return stopChildNow(hub, actor, machine)
    instance.actor = actor
    if (keep < Infinity) {
      actor.subscribe({ complete: () => forgetLater(instance, actor), error: ignore })
    }
    actor.start()
    if (instance.actor === actor) runtime.emit({ type: 'instance', module, instance })
  }

  /** Gives the instance a new actor, and then serves the calls that wait for one. */
  function start(instance: Entry): void {
    const isOutermost = !instance.restarts++
    stop(instance, [...instance.services])
    // What was cancelled may have dismissed or restarted it.
    if (isListed(instance) && !instance.actor) startActor(instance)
    if (isOutermost) instance.restarts = 0
    for (const call of [...instance.waiting]) {
      if (instance.actor && instance.waiting.delete(call)) serve(instance, call)
    }
  }

  function serve(instance: Entry, call: Call): void {
    const { actor } = instance
    const type = call.name.slice(name.length + 1)
    if (!actor || hasCrashed(instance)) {
      hold(instance, call)
      if (actor) start(instance)
    } else if (type === SPAWN) {
      // The caller gets the actor. The status gets the key, or it would keep the input alive.
      call.resolve(actor)
      calls.end(call, { status: 'success', value: instance.key })
    } else fireEvent(runtime, instance, actor, call, type)
  }

  function spawn(call: Call): void {
    const key = identify(call.data)
    statuses.rekey(call, `${key}`)
    if (wasCancelled(call)) return
    const known = instances.get(`${key}`)
    const isKept = known && !hasCrashed(known)
    const instance = isKept ? known : open(key, call.data)
    instanceOfCall.set(call, instance)
    if (isKept) return serve(instance, call)
    hold(instance, call)
    start(instance)
  }

  function fire(call: Call, type: string): void {
    checkEvent(module, machine, call, type)
    if (call.key === undefined) {
      throw new TideError(
        'bad-option',
        `${show(call.name)} goes to one instance of a keyed flow. Name it with a string or a number: fire(name, data, { key }).`,
      )
    }
    if (wasCancelled(call)) return
    const instance = instances.get(call.key)
    if (!instance) return calls.cancel([call], 'refused')
    instanceOfCall.set(call, instance)
    const watches = (instance.statusWatches ??= new Map())
    if (!watches.has(type)) watches.set(type, statuses.watch(call.name, call.key, ignore))
    serve(instance, call)
  }

  /** Ends a call whose key was cancelled or dismissed while it waited for the module. */
  function wasCancelled(call: Call): boolean {
    if (call.cancelledKeys?.some((key) => `${key}` === call.key)) calls.cancel([call], 'aborted')
    return !!call.outcome
  }

  function forget(instance: Entry, isAll?: true): void {
    keyed.stirred.delete(instance)
    instance.statusWatches?.forEach((unwatch) => unwatch())
    if (runtime.stopped) return
    runtime.emit({ type: 'dismiss', module, key: instance.id, instance, isAll })
    topics.tell(flowTopic(name, instance.id))
  }

  const keyed: Keyed & { close(): void } = {
    instances,
    stirred: new Set(),
    read: (key) => (isKey(key) ? instances.get(`${key}`)?.actor?.getSnapshot() : undefined),
    freeze() {
      const keys = keyed.keys?.()
      const snapshots = new Map(keys?.map((key) => [`${key}`, keyed.read(key)]))
      return {
        keys: keys && (() => keys),
        read: (key) => (isKey(key) ? snapshots.get(`${key}`) : undefined),
      }
    },
    take: (call, type) => (type === SPAWN ? spawn(call) : fire(call, type)),
    actorOf(key) {
      const actor = instances.get(`${key}`)?.actor
      if (actor) return actor
      throw cancellation(`${name} ${key}`, 'refused')
    },
    resume(input, resume) {
      const instance = open(identify(input), input)
      instance.resume = resume
      start(instance)
      return instance
    },
    restart(key) {
      if (runtime.stopped) return
      for (const instance of key === undefined
        ? [...instances.values()]
        : [instances.get(`${key}`)]) {
        if (instance && isListed(instance)) start(instance)
      }
    },
    dismiss(key) {
      const instance = instances.get(`${key}`)
      if (!instance) return runtime.emit({ type: 'dismiss', module, key: `${key}` })
      const { actor } = instance
      instances.delete(instance.id)
      instance.actor = undefined
      // Before the cancellations, whose listeners may spawn the same key.
      announceKeys()
      forget(instance)
      stop(instance, [...instance.waiting, ...instance.services], actor)
    },
    leave() {
      const all = [...instances.values()]
      instances.clear()
      for (const instance of all) {
        left.set(instance, instance.actor)
        instance.actor = undefined
      }
      announceKeys()
      for (const instance of all) forget(instance, true)
    },
    close() {
      // A store that has stopped still shows its last instances, as it does its other machines.
      for (const instance of instances.values()) {
        instance.endTimer?.()
        if (instance.actor) hub.stopChild(instance.actor)
      }
      // Their services end with their actors, which spares one whose own `reset` this is.
      left.forEach((actor, instance) => stop(instance, [...instance.waiting], actor))
      left.clear()
    },
  }
  return keyed
}
