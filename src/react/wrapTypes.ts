import type {
  ComponentProps,
  ComponentPropsWithRef,
  ElementType,
  NamedExoticComponent,
} from 'react'
import type { Path } from '../state/path'
import type { CheckedPath, Get, KeysOf, ValueAt } from '../state/pathTypes'

// These mention literals and a tuple, so that the path a function returns is inferred exactly.
// A pattern stands for the strings, because an editor would offer a literal in place of the paths.
type ExactName = ` ${string}` | (string & NonNullable<unknown>)
type ExactKey = ExactName | 0 | (number & NonNullable<unknown>)
type ExactPath = ExactName | readonly [] | readonly [ExactKey, ...ExactKey[]] | readonly ExactKey[]

/** An editor does not infer what a function returns, and listing more than the first step is slow. */
type FirstStep<State> = KeysOf<State> | readonly [KeysOf<State>, ...ExactKey[]]

type Binding<State, Props> =
  | ExactPath
  | true
  | ((props: Props, get: Get<State>) => ExactPath | Exclude<FirstStep<State>, number>)

type PathOf<Given, Name> = Given extends true
  ? [Name]
  : Given extends (...args: never[]) => infer Returned
    ? Returned
    : Given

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
      ? Name extends Mapped
        ? unknown
        : Fits<BoundValue<State, Bound, Name>, Props[Name]> extends true
          ? unknown
          : { error: 'The value at this path does not fit the prop' }
      : { error: 'The component has no such prop' }
}

/** The names whose path the state lacks. */
type Astray<State, Bound> = keyof {
  [
    Name in keyof Bound as string extends Name
      ? never
      : [PathOf<Bound[Name], Name>] extends [CheckedPath<State, PathOf<Bound[Name], Name>>]
        ? never
        : Name
  ]: true
}

/** The bindings, with the paths that come close in place of each that is astray. */
type Mended<State, Bound> = {
  [Name in keyof Bound]: Name extends Astray<State, Bound>
    ? Bound[Name] extends (...args: infer Args) => infer Returned
      ? (...args: Args) => CheckedPath<State, Returned>
      : CheckedPath<State, Bound[Name] extends true ? Name : Bound[Name]>
    : Bound[Name]
}

/** The names of functions that are not inferred yet. An editor asks at that stage. */
type Unread<Bound> = keyof {
  [
    Name in keyof Bound as 0 extends 1 & Bound[Name]
      ? never
      : unknown extends Bound[Name]
        ? Name
        : never
  ]: true
}

/** Takes any bindings, and offers an editor the paths beside the functions. */
type Offered<State, Props, Bound> = {
  [Name in keyof Bound]:
    Binding<State, Props> | (Bound[Name] extends Path ? CheckedPath<State, Bound[Name]> : never)
}

/** A typo is compared with `Mended` alone, so that its error is as short as that of `get`. */
type Bindings<State, Props, Extra, Bound, Mapped> = [Unread<Bound>] extends [never]
  ? [Astray<State, Bound>] extends [never]
    ? Bound &
        Record<string, Binding<State, Props & Extra>> &
        NoInfer<Checked<State, Props, Bound, Mapped>>
    : NoInfer<Mended<State, Bound>>
  : Offered<State, Props & Extra, Bound>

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
    bindings: Bindings<State, ComponentProps<Component>, Extra, Bound, Mapped>,
    mappers?: Mappers<State, ComponentProps<Component>, NoInfer<Bound>, Mapped>,
  ): NamedExoticComponent<Without<ComponentPropsWithRef<Component> & Extra, keyof Bound | 'tide'>>
}
