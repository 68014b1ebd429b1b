import type { AnyActorRef } from 'xstate'
import { loaderMachine } from '../../machines/loader'
import type { LoaderDriver } from '../../machines/loader'
import { BUILD } from '../api/flow'
import type { Flow } from '../api/flow'
import { check, isObject } from '../checks'
import { isActorLogic, isMachine } from '../engine/logic'
import { stopActor } from '../engine/stopping'
import { createUnspawned } from '../engine/unspawned'
import { cancellation, show, TideError } from '../errors'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import { replaceActors } from './dispatch'

/** The handlers or the machine that a loaded value stands for. */
export function unpack(runtime: Runtime, name: string, loaded: unknown): object {
  const exported = (loaded as { default?: unknown } | undefined)?.default
  const value = isObject(exported) ? exported : loaded
  check(isObject(value), `Module ${show(name)}`, value, 'handlers, a machine, a flow or an import')
  const isOtherLogic = isActorLogic(value) && !isMachine(value)
  check(!isOtherLogic, `Module ${show(name)}`, value, 'a machine that invokes this actor logic')
  if (!(BUILD in value)) return value
  const machine = (value as Flow<object>)[BUILD](runtime.tide as never)
  check(isObject(machine) && isMachine(machine), `Flow ${show(name)}`, machine, 'a machine')
  return machine
}

function createLoader(runtime: Runtime, module: Module): AnyActorRef {
  const { name, fetch } = module
  let content: object
  const input: LoaderDriver = {
    async fetch() {
      runtime.emit({ type: 'module', module })
      const loaded = await fetch!()
      if (module.loader === loader) content = unpack(runtime, name, loaded)
      return module.hold?.(content)
    },
    failed(cause) {
      const detail = cause instanceof Error ? cause.message : show(cause)
      const message = `Module ${show(name)} failed to load (${detail}). The next fire tries again.`
      const failure = (module.failure = new TideError('load-failed', message, { cause }))
      runtime.emit({ type: 'module', module })
      for (const call of [...module.waiting]) runtime.calls.fail(call, failure)
    },
  }
  const loader = createUnspawned(loaderMachine, `${name} (loader)`, runtime.root, input)
  // Not in an action of the chart, where XState would warn of a machine's `context` function.
  loader.subscribe(({ status }) => {
    if (status !== 'done') return
    module.content = content
    module.fetch = module.loader = undefined
    replaceActors(runtime, [module])
  })
  return loader
}

/** Begins the import, unless it is under way or done. */
export function startLoading(runtime: Runtime, module: Module): void {
  if (!module.fetch || runtime.stopped) return
  module.failure = undefined
  if (!module.loader) (module.loader = createLoader(runtime, module)).start()
  module.loader.send({ type: 'load' })
}

export function stopLoading(module: Module): void {
  const { loader } = module
  module.loader = module.failure = undefined
  if (loader) stopActor(loader)
}

/** Resolves to the module's actor, loading it if need be. */
export function load(runtime: Runtime, module: Module): Promise<AnyActorRef> {
  return new Promise((resolve, reject) => {
    function answer(): void {
      const failure = runtime.stopped ? cancellation(module.name, 'stopped') : module.failure
      if (module.actor) resolve(module.actor)
      else if (failure) reject(failure)
      // Also reached if the module is replaced by another lazy one meanwhile.
      else return module.loader ? undefined : startLoading(runtime, module)
      unlisten()
    }
    startLoading(runtime, module)
    const unlisten = runtime.listen(
      ({ type }) => (type === 'module' || type === 'stop') && answer(),
    )
    answer()
  })
}
