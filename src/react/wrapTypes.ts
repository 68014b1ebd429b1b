import type {
  ComponentProps,
  ComponentPropsWithRef,
  ElementType,
  NamedExoticComponent,
} from 'react'
import type { CheckedPath, Get, ValueAt } from '../state/pathTypes'

// These mention literals and a tuple, so that the path a function returns is inferred exactly.
type ExactName = '' | (string & NonNullable<unknown>)
type ExactKey = ExactName | 0 | (number & NonNullable<unknown>)
type ExactPath = ExactName | readonly [] | readonly [ExactKey, ...ExactKey[]] | readonly ExactKey[]

type Bindings<State, Props> = Record<
  string,
  ExactPath | true | ((props: Props, get: Get<State>) => ExactPath)
>

type PathOf<Binding, Name> = Binding extends true
  ? [Name]
  : Binding extends (...args: never[]) => infer Returned
    ? Returned
    : Binding

type BoundValue<State, Bound, Name extends keyof Bound> = ValueAt<State, PathOf<Bound[Name], Name>>

/** An entry that may be missing still fits: its row unmounts before it is rendered without it. */
type Fits<Value, Prop> = unknown extends Value
  ? true
  : [Exclude<Value, undefined>] extends [Prop]
    ? true
    : false

/** `unknown` for a sound binding; otherwise a type that it does not fit, and that says why. */
type Checked<State, Props, Bound, Mapped> = {
  [Name in keyof Bound]: string extends Name
    ? unknown
    : Name extends keyof Props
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

type Without<Props, Names extends PropertyKey> = Props extends unknown ? Omit<Props, Names> : never

/** Binds a component's props to the store. */
export interface Wrap<State> {
  <Component extends Exclude<ElementType, string>>(
    component: Component,
  ): NamedExoticComponent<Without<ComponentPropsWithRef<Component>, 'tide'>>
  <
    Component extends Exclude<ElementType, string>,
    const Bound extends object,
    Mapped extends keyof Bound = never,
    // Props that only a binding function takes.
    Extra = unknown,
  >(
    component: Component,
    bindings: Bound &
      Bindings<State, ComponentProps<Component> & Extra> &
      NoInfer<Checked<State, ComponentProps<Component>, Bound, Mapped>>,
    mappers?: Mappers<State, ComponentProps<Component>, NoInfer<Bound>, Mapped>,
  ): NamedExoticComponent<Without<ComponentPropsWithRef<Component> & Extra, keyof Bound | 'tide'>>
}
