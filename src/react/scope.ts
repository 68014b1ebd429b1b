import { createContext, createElement, useContext, useMemo } from 'react'
import type { ReactElement, ReactNode } from 'react'
import type { Runtime } from '../actions/runtime'
import { TideError } from '../errors'
import { runtimeOf } from '../seam'
import { createReader } from '../state/selectors'
import type { Reader } from '../state/selectors'

/** The store that a component uses. */
export interface Scope {
  runtime: Runtime
  /** Reads the state that the server rendered. */
  server: Reader
  /** The snapshots of the modules that the server rendered. */
  serverFlows?: Map<string, unknown>
}

export interface Scoping {
  TideProvider(props: { tide: object; children?: ReactNode }): ReactElement
  useScope(): Scope
}

function captureScope(tide: object): Scope {
  const runtime = runtimeOf(tide, 'TideProvider')
  const { state, modules } = runtime
  const tree = state.reader.get()
  return {
    runtime,
    server: createReader(() => tree, state.paths),
    serverFlows: new Map([...modules].map(([name, { actor }]) => [name, actor?.getSnapshot()])),
  }
}

/** Each `createHooks` has its own context, so that the providers of two stores can nest. */
export function createScoping(defaultTide: object | undefined): Scoping {
  const runtime = defaultTide && runtimeOf(defaultTide, 'createHooks')
  const Context = createContext<Scope | undefined>(
    runtime && { runtime, server: runtime.state.reader },
  )
  return {
    TideProvider({ tide, children }) {
      const value = useMemo(() => captureScope(tide), [tide])
      return createElement(Context.Provider, { value }, children)
    },
    useScope() {
      const scope = useContext(Context)
      if (scope) return scope
      throw new TideError(
        'bad-option',
        'This hook has no store. Pass one to createHooks, or render a <TideProvider tide> above it.',
      )
    },
  }
}
