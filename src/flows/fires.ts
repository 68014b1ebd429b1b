import type { Call } from '../runtime/call'
import type { Instance, Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'

/** Events on their way to a machine, with the depth of nesting that they were sent at. */
export const sentEvents = new WeakMap<object, { depth: number; call?: Call }>()

/** The instance that a fire, a spawn or a service belongs to. */
export const instanceOfCall = new WeakMap<Call, Instance>()

/** Resolves each fire that no service begun since its event holds up any more. */
export function settleFires(runtime: Runtime, module: Module): void {
  const newest = newestService(module)
  for (const [call, since] of module.fires) {
    if (module.actor && since !== undefined && since >= newest) {
      runtime.calls.end(call, { status: 'success', value: module.actor.getSnapshot() })
    }
  }
}

/** As `settleFires`, once the actors now at work have all taken their events. */
export function settleFiresSoon(runtime: Runtime, module: Module): void {
  void Promise.resolve().then(() => settleFires(runtime, module))
}

/** The id of the machine's last begun service that is still running, or 0. */
export function newestService(module: Module): number {
  return [...module.services].pop()?.id ?? 0
}
