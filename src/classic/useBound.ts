import { useCallback, useState, useSyncExternalStore } from 'react'
import { seamOf } from '../seam'
import { bind, watchable } from './bindings'
import type { Bindings, Bound } from './bindings'
import type { Tide } from './Tide'

/** What one component keeps between renders. `last` is a cache, so a discarded render does no harm. */
interface Memory {
  last?: Bound
  /** React's listener, while the component is subscribed. */
  onChange?: () => void
}

/**
 * Follows a component's bindings. `refresh` asks React to look at them again, after those of the
 * components above. A root made by React 18's `ReactDOM.render` renders as soon as it is asked, so
 * only that order keeps a deleted row from rendering before its list.
 */
export function useBound(
  tide: Tide,
  options: object,
  bindings: Bindings,
  refreshAbove: (() => void) | undefined,
): { bound: Bound; refresh: () => void } {
  const { state } = seamOf(tide.store, 'Component')
  const [memory] = useState<Memory>({})

  let seen: { tree: unknown; bound: Bound } | undefined
  function read(): Bound {
    const tree = state.reader.get()
    if (!seen || !Object.is(seen.tree, tree)) {
      seen = { tree, bound: bind(bindings, tree, options, seen?.bound ?? memory.last) }
    }
    return seen.bound
  }
  const { keyPaths } = (memory.last = read())

  const refresh = useCallback(() => {
    refreshAbove?.()
    memory.onChange?.()
  }, [refreshAbove, memory])

  // A function may read anything, so it follows the root.
  const fixedPaths = bindings.some(([, binding]) => typeof binding === 'function') ? null : keyPaths
  const subscribe = useCallback(
    (onChange: () => void) => {
      memory.onChange = onChange
      const paths = fixedPaths ? Object.values(fixedPaths).map(watchable) : [[]]
      const watches = paths.map((keys) => state.watch(keys, refresh))
      return () => {
        memory.onChange = undefined
        watches.forEach((unwatch) => unwatch())
      }
    },
    [state, fixedPaths, refresh, memory],
  )

  return { bound: useSyncExternalStore(subscribe, read, read), refresh }
}
