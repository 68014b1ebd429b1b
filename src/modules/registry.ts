import { check, isObject, isThenable } from '../checks'
import { show, suggest, TideError } from '../errors'
import type { Call } from '../runtime/call'
import { createModule, isKey } from '../runtime/module'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import type { Key } from '../state/path'
import { notKeyed, replaceActors } from './dispatch'
import { startLoading, stopLoading, unpack } from './loading'

export function findModule({ modules }: Runtime, name: string): Module {
  const module = modules.get(name)
  if (module) return module
  const hint = suggest(String(name), [...modules.keys()])
  throw new TideError('unknown-action', `Unknown module ${show(name)}. ${hint}`)
}

function machineCalls(module: Module): Call[] {
  return [...module.fires.keys(), ...module.services]
}

/** Adds or replaces modules: all of them or, if one is invalid, none. */
export function addModules(runtime: Runtime, sources: unknown): void {
  check(isObject(sources), 'actions', sources, 'an object of modules')
  const prepared = Object.entries(sources).map(([name, source]) => {
    check(/^[^.]+$/.test(name), 'A module name', name, 'a word without dots')
    const isLazy = typeof source === 'function' || isThenable(source)
    return { name, source, content: isLazy ? undefined : unpack(runtime, name, source) }
  })

  const modules = prepared.map(({ name, source, content }) => {
    const module = runtime.modules.get(name) ?? createModule(name)
    runtime.modules.set(name, module)
    stopLoading(module)
    module.content = content
    module.fetch = content ? undefined : typeof source === 'function' ? source : () => source
    return module
  })
  // Running handlers finish, but a machine's services and fires cannot outlive its states.
  replaceActors(runtime, modules, () =>
    runtime.calls.cancel(modules.flatMap(machineCalls), 'aborted'),
  )

  modules.forEach((module, index) => {
    if (!module.fetch) return
    runtime.emit({ type: 'module', module })
    // A promise is on its way already, and its rejection needs a handler.
    if (module.waiting.size || isThenable(prepared[index]!.source)) startLoading(runtime, module)
  })
}

export function restartModule(runtime: Runtime, module: Module, key?: Key): void {
  module.onRestart?.(key)
  if (module.keyed) return module.keyed.restart(key)
  // Until the module is there, no instance is.
  if (key !== undefined && !module.actor) return
  const { calls } = runtime
  const own = [...calls.unfinished].filter((call) => call.name.startsWith(`${module.name}.`))
  replaceActors(runtime, [module], () => calls.cancel(own, 'aborted'))
}

export function dismissInstance(runtime: Runtime, module: Module, key: unknown): void {
  check(isKey(key), 'The key of dismiss', key, 'a string or a number')
  if (runtime.stopped) return
  if (module.keyed) return module.keyed.dismiss(key)
  if (module.actor) throw notKeyed(module)
  // A spawn that waits for the module does not know its key yet.
  for (const call of module.waiting) (call.cancelledKeys ??= []).push(key)
  runtime.emit({ type: 'dismiss', module, key: `${key}` })
}
