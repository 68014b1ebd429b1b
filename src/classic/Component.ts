import { createContext, createElement, useContext, useMemo } from 'react'
import type { ReactElement, ReactNode } from 'react'
import { check } from '../checks'
import { TideError } from '../errors'
import type { Keys } from '../state/path'
import { toBindings } from './bindings'
import type { Binding } from './bindings'
import { Tide } from './Tide'
import { useBound } from './useBound'

/**
 * The `tide` prop that a bound component gets, for a tide of that type. `actions` is there after
 * `initActions`, and `fire` after `init`.
 *
 * @example
 * function AddButton({ tide }: { tide: TideProp<AppTide> }) {
 *   return <button onClick={() => tide.actions.cart.add('tea')}>Add</button>
 * }
 */
export interface TideProp<
  AppTide extends { actions: unknown; fire: unknown } = Tide,
  Options = Readonly<Record<string, unknown>>,
> {
  /** Each binding as an array. */
  keyPaths: Readonly<Record<string, Keys>>
  /** The nearest `tideOptions`. */
  options: Options
  actions: AppTide['actions']
  fire: AppTide['fire']
}

export interface Placement {
  /** The tide for this component and those inside it. Anything but a `Tide` is ignored. */
  tide?: object
  /**
   * Given to binding functions and as `tide.options`, here and in the components inside.
   * @default those of the component above, else {}
   */
  tideOptions?: object
}

interface Props<ChildProps> extends Placement {
  children: (props: ChildProps) => ReactNode
  /** A binding. `object` is here because TypeScript wants the three props above to fit as well. */
  [name: string]: Binding | object | undefined
}

export type BoundProps = Record<string, unknown> & { tide: TideProp }

const Context = createContext<{ tide: Tide; options: object; refresh(): void } | null>(null)

const NO_OPTIONS = {}

/**
 * Renders its child function with the values that its other props are bound to.
 *
 * @example
 * <Component tide={tide} name="user.name">{({ name }: { name: string }) => <h1>{name}</h1>}</Component>
 */
export function Component<ChildProps = BoundProps>(props: Props<ChildProps>): ReactElement {
  const { tide: ownTide, tideOptions, children, ...rest } = props
  const above = useContext(Context)
  const tide: Tide | undefined = ownTide instanceof Tide ? ownTide : above?.tide
  const options = tideOptions ?? above?.options ?? NO_OPTIONS
  if (!tide) {
    throw new TideError(
      'bad-option',
      'This component has no tide. Render it inside <Component tide={tide}>, with a Tide from tide-machine/classic.',
    )
  }
  check(typeof children === 'function', 'The child of Component', children, 'a function')

  const { bound, refresh } = useBound(tide, options, toBindings(rest), above?.refresh)
  const { keyPaths, values } = bound
  const componentProps = tide.getComponentProps()
  const tideProp = useMemo(
    () => ({ keyPaths, options, ...componentProps }),
    [keyPaths, options, componentProps],
  )
  const value = useMemo(() => ({ tide, options, refresh }), [tide, options, refresh])
  // The tide comes by context, so only the app can say what its paths hold.
  const child = children({ ...values, tide: tideProp } as ChildProps)
  return createElement(Context.Provider, { value }, child)
}
