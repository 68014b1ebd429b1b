import type { AnyActor } from 'xstate'
import { show } from '../../errors'
import { instanceOfCall, instancesOf, isKeyed, resumeInstance } from '../../seam'
import type { InstanceView, ModuleView } from '../../seam'
import { follow } from './follower'
import type { Follower } from './follower'
import { toText, UNFIT } from './keeper'
import type { Keeper, KeeperHost } from './keeper'
import { plan } from './plan'
import { withoutMarkers } from './references'
import { restore } from './restore'
import type { FlowSnapshot } from './snapshot'

/** An instance that has never been at rest has no snapshot, and starts anew from its input. */
interface SavedInstance {
  input: unknown
  snapshot?: FlowSnapshot
}

/** Keeps each instance of a keyed flow in an entry of its own, so that those of two tabs add up. */
export function keepInstances(module: ModuleView, host: KeeperHost): Keeper {
  const { seam, observer, complain, change } = host
  const { dismissed } = host.memory
  const prefix = `${module.name}.`
  const followers = new Map<string, Follower>()
  let phase: 'unread' | 'read' | 'resumed' = 'unread'

  function followInstance(instance: InstanceView): void {
    const key = `${instance.key}`
    // Every reference in a running system is an Actor.
    const actor = instance.actor as AnyActor | undefined
    if (!actor) return
    const { input } = instance
    function write(): string | undefined {
      const snapshot = follower.atRest()
      try {
        return toText({ input, ...(snapshot && { snapshot }) }, actor!, host)
      } catch (error) {
        complain(`cannot save its instance ${show(key)}, which will not resume`, error)
      }
    }
    const save = (): void => void (instance.actor === actor && change(prefix + key, write))
    followers.get(key)?.stop()
    const follower = follow(actor, host, save, true)
    followers.set(key, follower)
    save()
  }

  function resumeEntry(entry: string, text: string): void {
    const { input, snapshot } = host.decode(text) as SavedInstance
    let first: unknown
    const instance = resumeInstance(
      seam,
      module,
      withoutMarkers(input),
      (machine, scope, given) => {
        try {
          return (first = snapshot && restore(plan(machine, snapshot), scope, given, observer))
        } catch (error) {
          complain(`has an instance ${show(entry.slice(prefix.length))} that ${UNFIT}`, error)
        }
      },
    )
    // A later release may make another key of the same input.
    if (instance && entry !== `${prefix}${instance.key}`) change(entry, () => undefined)
    // It has only started, and must not undo another tab's progress.
    else if (first && first === instance?.actor?.getSnapshot()) change(entry)
  }

  function resumeAll(): void {
    if (phase !== 'read' || !isKeyed(module) || !module.actor) return
    phase = 'resumed'
    const { epoch } = seam.calls
    for (const [entry, text] of [...host.saved()]) {
      const key = entry.slice(prefix.length)
      // What an instance does as it starts may reset the store.
      if (seam.calls.epoch !== epoch) break
      if (!entry.startsWith(prefix) || dismissed.has(key) || instancesOf(module).has(key)) continue
      try {
        resumeEntry(entry, text)
      } catch (error) {
        complain(`cannot resume its instance ${show(key)}`, error)
      }
    }
    dismissed.clear()
  }

  for (const key of dismissed) change(prefix + key, () => undefined)
  instancesOf(module).forEach(followInstance)

  return {
    hear(event) {
      if (event.type === 'reset' && phase === 'read') phase = 'resumed'
      else if (event.type === 'end') {
        const { isService, outcome, name } = event.call
        const instance = !isService && name.startsWith(prefix) && instanceOfCall(event.call)
        if (instance && outcome?.status === 'success') followers.get(`${instance.key}`)?.noteFire()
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
      resumeAll()
    },
    stop: () => followers.forEach((follower) => follower.stop(true)),
  }
}
