import { useRef, useSyncExternalStore } from 'react'
import { isSameList } from '../state/path'
import type { Target } from '../state/selectors'
import type { Scope } from './scope'

export type IsEqual = (a: never, b: never) => boolean

/** The functions that `useSyncExternalStore` takes, for one target in one store. */
interface Binding {
  scope: Scope
  target: Target
  subscribe(onChange: () => void): () => void
  read(): unknown
  readServer(): unknown
}

/** What one component keeps between renders: only caches, so a discarded render does no harm. */
interface Memory {
  binding?: Binding
  isEqual?: IsEqual
  last?: unknown
}

function isSameTarget(a: Target, b: Target): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && isSameList(a, b))
}

function bind(scope: Scope, target: Target, memory: Memory): Binding {
  const { state } = scope.seam
  const source = state.reader.source(target)
  let serverSource: typeof source | undefined

  // Hands out the earlier value while the new one equals it.
  function steady(value: unknown): unknown {
    const { isEqual, last } = memory
    if (!isEqual) return value
    const isKept = 'last' in memory && (last === value || isEqual(last as never, value as never))
    return isKept ? last : (memory.last = value)
  }

  return {
    scope,
    target: Array.isArray(target) ? (source as Target) : target,
    // React reads the value itself, and takes a selector's throw as a reason to render. A parent
    // renders first, so the row of a deleted entry is gone before its selector is asked again.
    subscribe: (onChange) =>
      state.watch(source, () => {
        state.notifier.onRender?.()
        onChange()
      }),
    read: () => steady(state.reader.read(source)),
    readServer: () => steady(scope.server.read((serverSource ??= scope.server.source(target)))),
  }
}

export function useScopedValue(scope: Scope, target: Target, isEqual?: IsEqual): unknown {
  // A cache by the contents of an array, which `useMemo` cannot key on.
  const memory = (useRef<Memory>(undefined).current ??= {})
  let { binding } = memory
  if (binding?.scope !== scope || !isSameTarget(binding.target, target)) {
    binding = memory.binding = bind(scope, target, memory)
  }
  memory.isEqual = isEqual
  return useSyncExternalStore(binding.subscribe, binding.read, binding.readServer)
}
