import type { ComponentProps, ComponentPropsWithRef, ElementType, NamedExoticComponent } from 'react'
import type { Key, Path } from '../state/path'
import type { CheckedPath, Get, ValueAt } from '../state/pathTypes'

/** Mentions a tuple and a literal so that the path a function returns is inferred exactly. */
type ExactPath = Path | '' | readonly [Key | '' | 0, ...(Key | '' | 0)[]]

/** As a method, so that a binding may ask for more props than the component has. */
type BindingFunction<State, Props> = {
  bind(props: Props, get: Get<State>): ExactPath
}['bind']

type Bindings<State, Props> = Record<string, ExactPath | true | BindingFunction<State, Props>>

type PathOf<Binding, Name> = Binding extends true
  ? [Name]
  : Binding extends (...args: never[]) => infer Returned
    ? Returned
    : Binding

type BoundValue<State, Bound, Name extends keyof Bound> = ValueAt<State, PathOf<Bound[Name], Name>>

/** An entry that may be missing still fits: its row unmounts before it is rendered without it. */
type Fits<Value, Prop> = unknown extends Value ? true : [Exclude<Value, undefined>] extends [Prop] ? true : false

/** `unknown` for a sound binding; otherwise a type that it does not fit, and that says why. */
type Checked<State, Props, Bound, Mapped> = {
  [Name in keyof Bound]: Name extends keyof Props
    ? [PathOf<Bound[Name], Name>] extends [CheckedPath<State, PathOf<Bound[Name], Name>>]
      ? Name extends Mapped
        ? unknown
        : Fits<BoundValue<State, Bound, Name>, Props[Name]> extends true
          ? unknown
          : { error: 'The value at this path does not fit the prop' }
      : { error: 'No such path'; try: CheckedPath<State, PathOf<Bound[Name], Name>> }
    : { error: 'The component has no such prop' }
}

type Mappers<State, Props, Bound, Mapped extends keyof Bound> = {
  [Name in Mapped]: (value: BoundValue<State, Bound, Name>) => Props[Name & keyof Props] | undefined
}

/** The props that the binding functions ask for, all together. */
type Asked<Bound> = {
  [Name in keyof Bound]: Bound[Name] extends (props: infer Props, ...rest: never[]) => unknown
    ? (props: Props) => void
    : (props: unknown) => void
}[keyof Bound] extends (props: infer All) => void
  ? All
  : unknown

type Without<Props, Names extends PropertyKey> = Props extends unknown ? Omit<Props, Names> : never

/** Binds a component's props to the store. */
export interface Wrap<State> {
  <
    Component extends Exclude<ElementType, string>,
    const Bound extends Bindings<State, ComponentProps<Component>> = Record<never, never>,
    Mapped extends keyof Bound = never,
  >(
    component: Component,
    bindings?: Bound & NoInfer<Checked<State, ComponentProps<Component>, Bound, Mapped>>,
    mappers?: Mappers<State, ComponentProps<Component>, NoInfer<Bound>, Mapped>,
  ): NamedExoticComponent<Without<ComponentPropsWithRef<Component> & Asked<Bound>, keyof Bound | 'tide'>>
}
