import type { AnyActor } from 'xstate'
import { show } from '../../errors'
import {
  hasFires,
  instanceOfCall,
  instancesOf,
  isKeyed,
  resetFlow,
  resumeInstance,
  SPAWN,
  wasFiredAt,
} from '../../seam'
import type { InstanceView, ModuleView } from '../../seam'
import { orNothing } from './asking'
import { follow } from './follower'
import type { Follower } from './follower'
import { UNFIT } from './keeper'
import type { Keeper, KeeperHost, Writer } from './keeper'
import { plan } from './plan'
import { withoutMarkers } from './references'
import { restore } from './restore'
import type { FlowSnapshot } from './snapshot'

/** An instance that has never been at rest has no snapshot, and starts anew from its input. */
interface SavedInstance {
  input: unknown
  snapshot?: FlowSnapshot
}

/** The instances that the user has worked with, or that have resumed: what is saved is older. */
const current = new WeakSet<InstanceView>()

/** Keeps each instance of a keyed flow in an entry of its own, so that those of two tabs add up. */
export function keepInstances(module: ModuleView, host: KeeperHost): Keeper {
  const { seam, complain, change } = host
  const { dismissed, restarted } = host.memory
  const prefix = `${module.name}.`
  const followers = new Map<string, Follower>()
  let phase: 'unread' | 'read' | 'resumed' = 'unread'
  const isRestarted = (entry: string): boolean =>
    restarted.has(undefined) || restarted.has(entry.slice(prefix.length))

  function followInstance(instance: InstanceView): void {
    const key = `${instance.key}`
    // Every reference in a running system is an Actor.
    const actor = instance.actor as AnyActor | undefined
    if (!actor) return
    function write(): ReturnType<Writer> {
      try {
        return follower.write()
      } catch (error) {
        complain(`cannot save its instance ${show(key)}, which will not resume`, error)
      }
    }
    const save = (): void => void (instance.actor === actor && change(prefix + key, write))
    // A restart, or a spawn after the saved instances were there.
    if (followers.has(key) || phase === 'resumed') current.add(instance)
    followers.get(key)?.stop()
    const follower = follow(actor, host, save, { input: instance.input })
    followers.set(key, follower)
    save()
  }

  function read(entry: string, text: string): SavedInstance {
    const saved = host.decode(text) as SavedInstance
    return isRestarted(entry) ? { input: saved.input } : saved
  }

  /** The module may not be loaded in this visit at all. */
  function saveRestarts(): void {
    if (module.content) return
    for (const [entry, text] of host.saved()) {
      if (!entry.startsWith(prefix) || dismissed.has(entry.slice(prefix.length))) continue
      if (isRestarted(entry))
        change(entry, () => orNothing(() => host.encode(read(entry, text)).text))
    }
  }

  /** `early` was spawned before the read ended. Unless it has been used, it stands for the saved one. */
  function resumeEntry(entry: string, text: string, early?: InstanceView): void {
    if (early && (current.has(early) || hasFires(early))) return
    const { input, snapshot } = read(entry, text)
    if (early && !snapshot) return
    let first: unknown
    const instance = resumeInstance(
      seam,
      module,
      withoutMarkers(input),
      (machine, scope, given) => {
        try {
          return (first = snapshot && restore(plan(machine, snapshot), scope, given, host))
        } catch (error) {
          complain(`has an instance ${show(entry.slice(prefix.length))} that ${UNFIT}`, error)
        }
      },
    )
    // A later release may make another key of the same input.
    if (instance && entry !== `${prefix}${instance.key}`) change(entry, () => undefined)
    else if (first && first === instance?.actor?.getSnapshot()) {
      // It has only started, and must not undo another tab's progress.
      followers.get(`${instance.key}`)?.noteStart()
      change(entry)
    }
  }

  function resumeAll(): void {
    if (phase !== 'read' || !isKeyed(module) || !module.actor) return
    phase = 'resumed'
    const { epoch } = seam.calls
    for (const [entry, text] of [...host.saved()]) {
      const key = entry.slice(prefix.length)
      // What an instance does as it starts may reset the store.
      if (seam.calls.epoch !== epoch) break
      if (!entry.startsWith(prefix) || dismissed.has(key)) continue
      try {
        resumeEntry(entry, text, instancesOf(module).get(key))
      } catch (error) {
        complain(`cannot resume its instance ${show(key)}`, error)
      }
    }
    dismissed.clear()
    restarted.clear()
    instancesOf(module).forEach((instance) => current.add(instance))
  }

  for (const key of dismissed) change(prefix + key, () => undefined)
  for (const instance of instancesOf(module).values()) {
    if (wasFiredAt(instance)) current.add(instance)
    followInstance(instance)
  }

  return {
    hear(event) {
      if (event.type === 'reset' && phase === 'read') phase = 'resumed'
      else if (event.type === 'end') {
        const { isService, outcome, name } = event.call
        const instance = !isService && name.startsWith(prefix) && instanceOfCall(event.call)
        if (instance && outcome?.status === 'success' && name !== prefix + SPAWN) {
          current.add(instance)
          followers.get(`${instance.key}`)?.noteFire()
        }
      }
      if (!('module' in event) || event.module !== module) return
      if (event.type === 'module') resumeAll()
      else if (event.type === 'instance') followInstance(event.instance)
      else if (event.type === 'dismiss') {
        followers.get(event.key)?.stop()
        followers.delete(event.key)
        if (phase !== 'resumed') dismissed.add(event.key)
        change(prefix + event.key, () => undefined)
      }
    },
    resume() {
      phase = 'read'
      saveRestarts()
      resumeAll()
    },
    restart(key) {
      if (phase === 'resumed') return
      restarted.add(key)
      saveRestarts()
    },
    drop(entry) {
      const key = entry.slice(prefix.length)
      if (!entry.startsWith(prefix) || !followers.has(key)) return
      resetFlow(seam, module, key)
      if (!followers.has(key)) change(entry)
    },
    stop: () => followers.forEach((follower) => follower.stop(true)),
  }
}
