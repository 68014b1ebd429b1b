import type { AnyActorRef } from 'xstate'
import { isMachine } from '../engine/logic'
import { show, TideError } from '../errors'
import { checkEvent, fireEvent } from '../flows/events'
import { hostingOf, hostMachine } from '../flows/host'
import type { Call } from '../runtime/call'
import { hold } from '../runtime/module'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import { fireHandler, handlerModuleLogic } from './handlers'

export function notKeyed({ name }: Module): TideError {
  return new TideError('bad-option', `${show(name)} has no instances. Use flow(machine, { key }).`)
}

/** Hands a call to a loaded module, or holds it until the module's actor is there. */
export function dispatch(runtime: Runtime, module: Module, call: Call): void {
  const { actor, content } = module
  const action = call.name.slice(module.name.length + 1)
  try {
    if (!actor) return hold(module, call)
    if (module.keyed) return module.keyed.take(call, action)
    if (call.isAimed) throw notKeyed(module)
    if (!isMachine(content)) return fireHandler(runtime, module, actor, call, action)
    checkEvent(module, content, call, action)
    if (actor.getSnapshot().status !== 'error')
      return fireEvent(runtime, module, actor, call, action)
    hold(module, call)
    replaceActors(runtime, [module])
  } catch (error) {
    runtime.calls.fail(call, error)
  }
}

function spawnModule(runtime: Runtime, module: Module): void {
  const { content, name } = module
  if (!content || module.actor || module.isSpawning || runtime.stopped) return
  const logic = isMachine(content)
    ? (hostingOf(content)?.logic ?? hostMachine)(runtime, module, content)
    : handlerModuleLogic
  let spawned: AnyActorRef | undefined
  let isQueued = false

  function begin(): void {
    module.restarts = 0
    runtime.emit({ type: 'module', module })
    for (const call of [...module.waiting]) {
      if (module.actor === spawned && module.waiting.delete(call)) {
        dispatch(runtime, module, call)
        runtime.statuses.announce(call)
      }
    }
  }

  module.isSpawning = true
  runtime.spawn(name, logic, (actor) => {
    module.isSpawning = false
    module.actor = spawned = actor
    // A busy store spawns later, and by then the module may have been replaced again.
    if (module.content !== content) replaceActors(runtime, [module])
    else if (isQueued) void Promise.resolve().then(begin)
  })
  if (spawned) return begin()
  isQueued = true
  module.restarts++
}

/**
 * Stops the modules' actors and spawns new ones for those that are loaded. `cancel` runs first, when
 * the old machines no longer hear of it; `between` runs when they have stopped.
 */
export function replaceActors(
  runtime: Runtime,
  modules: Module[],
  cancel?: () => void,
  between?: () => void,
): void {
  for (const module of modules) {
    const { keyed } = module
    module.leaving ??= module.actor
    module.actor = module.keyed = undefined
    keyed?.leave()
  }
  cancel?.()
  for (const module of modules) {
    const { leaving } = module
    module.leaving = undefined
    if (leaving) runtime.dismiss(leaving)
  }
  try {
    between?.()
  } finally {
    // Handlers first, so that what a machine fires as it starts begins at once.
    for (const module of modules) if (!isMachine(module.content)) spawnModule(runtime, module)
    for (const module of modules) if (isMachine(module.content)) spawnModule(runtime, module)
  }
}
