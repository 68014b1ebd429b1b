import { useMemo, useSyncExternalStore } from 'react'
import { check } from '../checks'
import { isMachine } from '../engine/logic'
import { cancellation } from '../errors'
import { findModule, load, watchFlow } from '../seam'
import type { InstanceReader } from '../seam'
import type { Key } from '../state/path'
import type { Scope } from './scope'

/** A keyed flow's instances, or a single flow's snapshot. */
type Source = InstanceReader | object | undefined

/** Follows a flow's snapshot or, given `read`, what that finds among a keyed flow's instances. */
function useSelection(
  { seam, serverFlows }: Scope,
  name: string,
  key: Key | undefined,
  selector: ((value: never) => unknown) | undefined,
  read: false | ((instances: InstanceReader, key?: Key) => unknown),
): unknown {
  const module = findModule(seam, name)
  if (!module.actor) {
    if (seam.stopped) throw cancellation(name, 'stopped')
    // A failure stays until the next `load` or fire. Retrying from here would never end.
    throw module.failure ?? load(seam, module).catch(() => {})
  }
  check(
    isMachine(module.content) && !read === !module.keyed,
    'The module of this hook',
    name,
    read ? 'a keyed flow' : 'a machine, or [module, key] for a keyed flow',
  )

  const subscribe = useMemo(
    () => (onChange: () => void) => watchFlow(seam, module, key, onChange),
    [seam, module, key],
  )
  const [getLive, getServed] = useMemo(() => {
    // The selector runs once for each snapshot, so it may return a new object.
    const memo: { value?: unknown; selected?: unknown } = {}
    function select(served?: Source): unknown {
      if (module.failure) throw module.failure
      const source = served ?? (read ? module.keyed : module.actor?.getSnapshot())
      // A single flow that is being replaced shows its last snapshot until there is a new one.
      const value = read ? source && read(source, key) : (source ?? memo.value)
      if (value !== memo.value) memo.selected = value && selector ? selector(value as never) : value
      memo.value = value
      return memo.selected
    }
    return [select, () => select(serverFlows?.get(name))]
  }, [module, name, key, selector, read, serverFlows])
  return useSyncExternalStore(subscribe, getLive, getServed)
}

const readSnapshot = (instances: InstanceReader, key?: Key): unknown => instances.read(key)
const readKeys = (instances: InstanceReader): unknown => instances.keys
const NO_KEYS: readonly Key[] = []

export function useScopedFlow(
  scope: Scope,
  target: string | [string, Key | undefined],
  selector?: (snapshot: never) => unknown,
): unknown {
  const isKeyed = Array.isArray(target)
  const [name, key] = isKeyed ? target : [target]
  return useSelection(scope, name, key, selector, isKeyed && readSnapshot)
}

export function useScopedFlowKeys(scope: Scope, name: string): readonly Key[] {
  // The list is made here and not at each change, so that many spawns in a row copy it once.
  const keys = useSelection(scope, name, undefined, undefined, readKeys) as InstanceReader['keys']
  return keys?.() ?? NO_KEYS
}
