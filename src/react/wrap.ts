import { createElement, forwardRef, memo, useMemo } from 'react'
import type { ComponentType } from 'react'
import { check } from '../checks'
import { isBinding, isSameList } from '../state/path'
import type { Path } from '../state/path'
import type { LooseGet } from '../state/selectors'
import type { Scope } from './scope'
import { useScopedValue } from './useValue'

type Props = Record<string, unknown>
type Binding = Path | true | ((props: Props, get: LooseGet) => Path)
type Mapper = (value: unknown) => unknown

/** Runs the mapper only for a new value, so that it may build fresh objects. */
function remember(mapper: Mapper): Mapper {
  let last: [value: unknown, mapped: unknown] | undefined
  return (value) => (last && Object.is(last[0], value) ? last : (last = [value, mapper(value)]))[1]
}

/** Fast Refresh keeps a component's hooks and gives it other bindings, so they are dependencies. */
function useBoundValues(
  scope: Scope,
  bound: [name: string, binding: Binding][],
  mappers: Record<string, Mapper>,
  own: Props,
): unknown[] {
  const maps = useMemo(
    () => bound.map(([name]) => Object.hasOwn(mappers, name) && remember(mappers[name]!)),
    [bound, mappers],
  )
  const select = useMemo(
    () => (get: LooseGet) =>
      bound.map(([name, binding], index) => {
        if (own[name] !== undefined) return own[name]
        const path =
          binding === true ? [name] : typeof binding === 'function' ? binding(own, get) : binding
        const value = path === undefined ? undefined : get(path)
        const map = maps[index]
        return map ? map(value) : value
      }),
    [bound, own, maps],
  )
  return useScopedValue(scope, select, isSameList) as unknown[]
}

export function wrapComponent(
  useScope: () => Scope,
  Component: ComponentType<Props>,
  bindings: Record<string, Binding> = {},
  mappers: Record<string, Mapper> = {},
): ComponentType<Props> {
  check(Component, 'The component of wrap', Component, 'a component')
  const bound = Object.entries(bindings)
  for (const [name, binding] of bound) {
    check(isBinding(binding), `The binding ${name}`, binding, 'a path, true or a function')
  }
  for (const [name, mapper] of Object.entries(mappers)) {
    const isMapper = typeof mapper === 'function' && name in bindings
    check(isMapper, `The mapper ${name}`, mapper, 'a function for a bound prop')
  }

  const Wrapped = forwardRef<unknown, Props>((own, ref) => {
    const scope = useScope()
    const values = useBoundValues(scope, bound, mappers, own)

    const props: Props = { tide: scope.seam.tide, ...own }
    bound.forEach(([name], index) => {
      if (values[index] === undefined) delete props[name]
      else props[name] = values[index]
    })
    if (ref) props.ref = ref
    return createElement(Component, props)
  })
  Wrapped.displayName = `wrap(${Component.displayName || Component.name || 'Component'})`
  return memo(Wrapped)
}
