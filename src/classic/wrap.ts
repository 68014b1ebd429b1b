import { Component as ImpureComponent, createElement, PureComponent } from 'react'
import type {
  ComponentClass,
  ComponentProps,
  ComponentType,
  ElementType,
  JSX,
  ReactElement,
} from 'react'
import { check, isObject } from '../checks'
import { show } from '../errors'
import { toBindings } from './bindings'
import type { Binding } from './bindings'
import { Component } from './Component'
import type { Placement } from './Component'

interface WrapOptions extends Placement {
  /**
   * Renders whenever its parent does, even with shallowly equal props.
   * @default false
   */
  impure?: boolean
}

type Props = Record<string, unknown>
type Mappers = Record<string, (value: unknown) => unknown>

type PropsOf<Inner extends ElementType> = JSX.LibraryManagedAttributes<Inner, ComponentProps<Inner>>

/** A prop that the wrapper supplies may still be given, and then wins. */
type Outer<Own, Supplied extends PropertyKey> = Own extends unknown
  ? Omit<Own, Supplied> & Partial<Pick<Own, Supplied & keyof Own>>
  : never

/**
 * Returns a component that renders `Inner` inside a `Component`. `mappers[name]` transforms that
 * bound value or `tide`; for any other name it gets `undefined`. The wrapper's own props win.
 *
 * @example
 * export default wrap(Badge, { count: 'cart' }, { count: (cart: Cart) => cart.size })
 */
export function wrap<
  Inner extends Exclude<ElementType, string>,
  Name extends string = never,
  Mapped extends PropertyKey = never,
>(
  Inner: Inner,
  options?: WrapOptions & {
    [Key in Name]: Key extends keyof WrapOptions ? WrapOptions[Key] : Binding
  },
  mappers?: { [Key in Mapped]?: unknown } & NoInfer<{
    [Key in keyof PropsOf<Inner>]?: (value: never) => PropsOf<Inner>[Key] | undefined
  }>,
): ComponentClass<Outer<PropsOf<Inner>, Name | Mapped | 'tide'>>
export function wrap(
  Inner: ComponentType<Props>,
  options?: WrapOptions,
  mappers?: object,
): ComponentClass<Props> {
  check(Inner, 'The component of wrap', Inner, 'a component')
  check(isObject(options ?? {}), 'The bindings of wrap', options, 'an object')
  check(isObject(mappers ?? {}), 'The mappers of wrap', mappers, 'an object of functions')
  const { impure, tide, tideOptions, ...bindings } = options ?? {}
  // A bad binding is refused here, not at the first render.
  toBindings(bindings)
  // Checked on the next lines.
  const allMappers = Object.entries((mappers ?? {}) as Mappers)
  for (const [name, mapper] of allMappers) {
    check(typeof mapper === 'function', `The mapper ${show(name)}`, mapper, 'a function')
  }

  function renderInner(bound: Props, own: Props): ReactElement {
    const props = { ...bound }
    for (const [name, mapper] of allMappers) {
      if (Object.hasOwn(own, name)) continue
      props[name] = mapper(bound[name])
      if (props[name] === undefined) delete props[name]
    }
    return createElement(Inner, { ...props, ...own })
  }

  // A class, because React 19 reads the `defaultProps` that an app sets on it only from a class.
  return class extends (impure ? ImpureComponent : PureComponent)<Props> {
    static displayName = `wrap(${Inner.displayName || Inner.name || 'Component'})`

    override render(): ReactElement {
      const own = this.props
      const children = (bound: Props): ReactElement => renderInner(bound, own)
      return createElement(Component<Props>, { ...bindings, tide, tideOptions, children })
    }
  }
}
