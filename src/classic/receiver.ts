import { BUILD } from '../api/flow'
import type { UnknownActions } from '../api/names'
import { isObject, isThenable } from '../checks'
import { isMachine } from '../engine/logic'
import { handlerNames, startLoading } from '../seam'
import type { Seam } from '../seam'
import type { Tide } from './Tide'

/** Hands a tide's classic modules to its store, and tells them from those that the app gave it. */
export interface Receiver {
  add(modules: UnknownActions): void
  /** The classic module that the store holds as `content`, if it is one. */
  moduleBehind(content: object): object | undefined
  /** Begins to load a lazy module. If its function returns the module itself, that is all it takes. */
  load(name: string): void
}

const isChart = (module: object): boolean => isMachine(module) || BUILD in module

/** The named handlers of a file and those of its default export, or the machine that it exports. */
function contentOf(loaded: object): object {
  const exported: unknown = (loaded as { default?: unknown }).default
  if (!isObject(exported)) return loaded
  if (isChart(exported) || !handlerNames(loaded).length) return exported
  return { ...exported, ...loaded }
}

export function createReceiver(tide: Tide, seam: Seam): Receiver {
  const modules = new WeakMap<object, object>()
  let onReturn: ((name: string, module: object) => void) | undefined

  function enter(loaded: unknown): unknown {
    if (!isObject(loaded)) return loaded
    const module = contentOf(loaded)
    if (isChart(module)) return module
    // A stand-in, because the app may also give the very same object to the store.
    const content = new Proxy(module, {})
    modules.set(content, module)
    // The store takes a default export for the module, and looks no deeper.
    return { default: content }
  }

  function toSource(name: string, source: unknown): unknown {
    if (isThenable(source)) return Promise.resolve(source).then(enter)
    if (typeof source !== 'function') return enter(source)
    return () => {
      const loaded: unknown = source()
      if (isObject(loaded) && !isThenable(loaded)) onReturn?.(name, loaded)
      return Promise.resolve(loaded).then(enter)
    }
  }

  const receiver: Receiver = {
    add(given) {
      const sources = Object.entries(given).map(([name, one]) => [name, toSource(name, one)])
      tide.store.addActions(Object.fromEntries(sources))
    },
    moduleBehind: (content) => modules.get(content),
    load(name) {
      const returned: Record<string, object> = {}
      onReturn = (its, module) => (returned[its] = module)
      startLoading(seam, seam.modules.get(name)!)
      onReturn = undefined
      if (Object.hasOwn(returned, name)) receiver.add(returned)
    },
  }
  return receiver
}
