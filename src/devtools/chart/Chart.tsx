import type { ReactElement } from 'react'
import type { AnyStateMachine, StateValue } from 'xstate'
import { Value } from '../values/ValueTree'
import { boundsOf } from './camera'
import { Diagram, isActive } from './Diagram'
import type { Counts } from './Diagram'
import { useLayout } from './useLayout'
import { Viewport } from './Viewport'

interface Props {
  name: string
  machine: AnyStateMachine
  /** Missing for a keyed flow of which no instance is chosen. */
  value: StateValue | undefined
  counts?: Counts
}

/** A machine drawn as a statechart. */
export function Chart({ name, machine, value, counts }: Props): ReactElement {
  const result = useLayout(machine.root)
  if (!result) return <p className="notice late">Laying out the statechart…</p>
  if (result.status !== 'ready') {
    return (
      <div className="notice" role="alert">
        {result.status === 'missing' ? (
          <>
            <strong>Drawing a statechart needs elkjs, which could not be loaded.</strong>
            <span>
              Run <code>npm install --save-dev elkjs</code> and reload. All else works without it.
            </span>
          </>
        ) : (
          <strong>elkjs could not lay out this statechart.</strong>
        )}
        <Value value={result.error} />
      </div>
    )
  }

  const { layout } = result
  const bounds = boundsOf([...layout.states, ...layout.arrows.flatMap(({ label }) => label ?? [])])
  const lit = layout.states.filter(
    ({ state }) => !Object.keys(state.states).length && isActive(state, value),
  )
  return (
    <Viewport
      label={`Statechart of ${name}`}
      bounds={bounds}
      focus={lit.length ? boundsOf(lit) : bounds}
    >
      <Diagram layout={layout} value={value} counts={counts} />
    </Viewport>
  )
}
