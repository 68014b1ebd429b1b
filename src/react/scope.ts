import { createContext, createElement, useContext, useMemo, useRef } from 'react'
import type { ReactElement, ReactNode } from 'react'
import { TideError } from '../errors'
import { seamOf } from '../seam'
import type { Seam } from '../seam'
import { createReader } from '../state/selectors'
import type { Reader } from '../state/selectors'

/** The store that a component uses. */
export interface Scope {
  seam: Seam
  /** Reads the state that the server rendered. */
  server: Reader
  /** What the server rendered of each module: its snapshot, or a keyed flow's instances. */
  serverFlows?: Map<string, object | undefined>
}

export interface Scoping {
  TideProvider(props: { tide: object; children?: ReactNode }): ReactElement
  useScope(): Scope
}

function captureScope(tide: object): Scope {
  const seam = seamOf(tide, 'TideProvider')
  const { state, modules } = seam
  const tree = state.reader.get()
  return {
    seam,
    server: createReader(() => tree, state.paths),
    serverFlows: new Map(
      [...modules].map(([name, { actor, keyed }]) => [
        name,
        keyed?.freeze() ?? actor?.getSnapshot(),
      ]),
    ),
  }
}

/** Each `createHooks` has its own context, so that the providers of two stores can nest. */
export function createScoping(defaultTide: object | undefined): Scoping {
  const seam = defaultTide && seamOf(defaultTide, 'createHooks')
  const defaultScope = seam && { seam, server: seam.state.reader }
  const Context = createContext<Scope | undefined>(defaultScope)
  let hasProvider = false
  return {
    TideProvider({ tide, children }) {
      hasProvider = true
      const value = useMemo(() => captureScope(tide), [tide])
      return createElement(Context.Provider, { value }, children)
    },
    useScope() {
      // Reading a context makes each update of a sibling dearer, so it is skipped where no provider
      // can be above. One renders before its children, and cannot be put above a mounted component.
      const mayBeProvided = useRef(hasProvider).current
      // eslint-disable-next-line react-hooks/rules-of-hooks -- the same for a component's whole life
      const scope = mayBeProvided ? useContext(Context) : defaultScope
      if (scope) return scope
      throw new TideError(
        'bad-option',
        'This hook has no store. Pass one to createHooks, or render a <TideProvider tide> above it.',
      )
    },
  }
}
