import { check, show, suggest, TideError } from '../errors'
import { isThenable } from './attempt'
import type { Call } from './call'
import { replaceActors } from './dispatch'
import { isObject, startLoading, stopLoading, unpack } from './loading'
import { createModule, isMachine } from './module'
import type { Module } from './module'
import type { Runtime } from './runtime'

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

export function restartModule(runtime: Runtime, module: Module): void {
  const { calls } = runtime
  const own = [...calls.unfinished].filter((call) => call.name.startsWith(`${module.name}.`))
  replaceActors(runtime, [module], () => calls.cancel(own, 'aborted'))
}

export function resetStore(runtime: Runtime, tree: unknown, spare?: Call): void {
  const { calls, state } = runtime
  if (runtime.stopped) return
  calls.epoch++
  for (let call = spare; call; call = call.parent) {
    if (!call.outcome) call.epoch = calls.epoch
  }
  const doomed = [...calls.unfinished].filter((call) => call.epoch !== calls.epoch)
  const machines = [...runtime.modules.values()].filter((module) => isMachine(module.content))

  state.notifier.batch(() =>
    replaceActors(
      runtime,
      machines,
      () => {
        runtime.isResetting = true
        calls.cancel(doomed, 'aborted')
      },
      () => {
        runtime.isResetting = false
        runtime.statuses.clear()
        state.write({ keys: [], value: () => tree }, 'reset', spare?.attempt)
        runtime.emit({ type: 'reset' })
      },
    ),
  )
}

export function stopStore(runtime: Runtime): void {
  if (runtime.stopped) return
  runtime.stopped = true
  runtime.calls.cancel(runtime.calls.unfinished, 'stopped')
  runtime.modules.forEach(stopLoading)
  runtime.state.frozen = true
  runtime.emit({ type: 'stop' })
  runtime.root.stop()
}
