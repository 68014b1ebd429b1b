import type { ActorLogic, AnyActorRef, EventObject, Snapshot } from 'xstate'
import type { Handler } from '../api/tide'
import { runJob, usesThis } from '../calls/runner'
import { ACTIVE, STOP } from '../engine/stopping'
import { show, TideError, unknownAction } from '../errors'
import type { Call } from '../runtime/call'
import { fullNames } from '../runtime/module'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'

type ModuleSnapshot = Snapshot<never> & { context: { calls: number } }

/** The actor of an object of handlers: the parent of its calls, of which it keeps count. */
export const handlerModuleLogic: ActorLogic<ModuleSnapshot, EventObject> = {
  getInitialSnapshot: () => ({ ...ACTIVE, context: { calls: 0 } }),
  transition: ({ context }, event) => ({
    status: event.type === STOP.type ? 'stopped' : 'active',
    output: undefined,
    error: undefined,
    context: { calls: context.calls + ('actorId' in event ? -1 : 'data' in event ? 1 : 0) },
  }),
  getPersistedSnapshot: (snapshot) => snapshot,
}

export function handlerNames(handlers: object): string[] {
  return Object.keys(handlers).filter((key) => handlerOf(handlers, key))
}

function handlerOf(handlers: object, action: string): Handler | undefined {
  const value: unknown = Object.hasOwn(handlers, action) && handlers[action as keyof object]
  return typeof value === 'function' ? (value as Handler) : undefined
}

/** The handler of `module.action` in a loaded module. Throws `unknown-action` if there is none. */
export function findHandler(module: Module, name: string): Handler {
  const handlers = module.content!
  const action = name.slice(module.name.length + 1)
  const handler = handlerOf(handlers, action)
  if (handler) return handler
  if (typeof handlers[action as keyof object] === 'function' && !(action in {})) {
    throw new TideError(
      'unknown-action',
      `${show(name)} is a class's method, which is no action. Make it a field.`,
    )
  }
  throw unknownAction(name, fullNames(module, handlerNames(handlers)))
}

export function fireHandler(
  runtime: Runtime,
  module: Module,
  actor: AnyActorRef,
  call: Call,
  action: string,
): void {
  const handlers = module.content!
  let handler = findHandler(module, call.name)
  if (runtime.middleware.length && usesThis(handler)) {
    // Middleware calls it bare. Unlike `bind`, a proxy keeps its name, its runner and its properties.
    handler = new Proxy(handler, { apply: (own, _, args) => Reflect.apply(own, handlers, args) })
  }
  actor.send({ type: action, data: call.data })
  // Not from the module's transition: its mailbox would hold back a fire made by the handler.
  if (!call.outcome) runJob({ runtime, call, handler, handlers }, actor)
}
