import { useCallback, useMemo, useSyncExternalStore } from 'react'
import { seamOf } from '../seam'
import { bind, watchable } from './bindings'
import type { Bindings, Bound } from './bindings'
import { followInputs } from './inputEvents'
import { screenOf } from './screen'
import type { Frame, Screen } from './screen'
import { Tide } from './Tide'

/** What one component keeps between renders: caches, so a discarded render does no harm. */
interface Memory {
  screen: Screen
  last?: Bound
  /** The newer tree that this component shows for as long as `frame` is the screen's. */
  ahead?: { frame: Frame; tree: unknown }
  /** React's listener, while the component is subscribed. */
  onChange?: () => void
}

function shownTree({ screen, ahead }: Memory): unknown {
  return (ahead?.frame === screen.frame ? ahead : screen.frame).tree
}

/** Whether the component is bound to the same places as when it last looked. */
function isInPlace(memory: Memory, read: () => Bound): boolean {
  const { last } = memory
  try {
    return !!last && read().keyPaths === last.keyPaths
  } catch {
    // A new binding function may need the newer tree. If it fails there too, that is thrown.
    return false
  }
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
  const memory = useMemo<Memory>(() => ({ screen: screenOf(tide) }), [tide])
  const { screen } = memory

  let seen: { tree: unknown; bound: Bound } | undefined
  function read(): Bound {
    const tree = shownTree(memory)
    if (!seen || !Object.is(seen.tree, tree)) {
      memory.last = bind(bindings, tree, options, seen?.bound ?? memory.last)
      seen = { tree, bound: memory.last }
    }
    return seen.bound
  }
  // What is mounted or pointed elsewhere may be there for a value that has only just been written.
  if (!isInPlace(memory, read)) memory.ahead = { frame: screen.frame, tree: screen.look() }
  const { keyPaths } = read()

  const refresh = useCallback(() => {
    refreshAbove?.()
    memory.onChange?.()
  }, [refreshAbove, memory])

  // A function may read anything, so it follows the root. So may a subclass's `getState`.
  const readsAnything =
    tide.getState !== Tide.prototype.getState ||
    bindings.some(([, binding]) => typeof binding === 'function')
  const fixedPaths = readsAnything ? null : keyPaths
  const subscribe = useCallback(
    (onChange: () => void) => {
      memory.onChange = onChange
      const ask = (): void => memory.screen.ask(refresh)
      const paths = fixedPaths ? Object.values(fixedPaths).map(watchable) : [[]]
      const stops = [followInputs(), ...paths.map((keys) => state.watch(keys, ask))]
      // No watch has heard what was written since the render.
      if (!Object.is(shownTree(memory), state.reader.get())) ask()
      return () => {
        memory.onChange = undefined
        stops.forEach((stop) => stop())
      }
    },
    [state, fixedPaths, refresh, memory],
  )

  return { bound: useSyncExternalStore(subscribe, read, read), refresh }
}
