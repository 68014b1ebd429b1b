import { useEffect, useRef, useState } from 'react'
import type { ReactElement } from 'react'
import { resume, rewind } from '../../seam'
import type { Session } from '../session'
import type { Entry, Moment } from './recorder'
import { titleOf } from './wording'

export type Side = 'before' | 'after'

/** A tree in the history, named by an entry that wrote. */
interface Stop extends Moment {
  entry: Entry
  side: Side
}

export interface Travel {
  /** Where the panel has taken the app. Missing in the present, and if another tool went back. */
  stop: Stop | undefined
  title: string
  goTo(entry: Entry, side: Side): void
  /** The function that goes one stop back or on, if there is such a stop. */
  step(direction: -1 | 1): (() => void) | undefined
  resume(): void
}

export function useTravel({ seam, recorder, mask }: Session): Travel {
  const [chosen, setChosen] = useState<{ stop: Stop; past: unknown }>()
  const ownPast = useRef<unknown>(undefined)
  const stop = chosen && chosen.past === seam.state.past ? chosen.stop : undefined

  // With the panel gone, nothing would say why the app stands still.
  useEffect(
    () => () => {
      if (seam.state.past === ownPast.current) resume(seam)
    },
    [seam],
  )

  function goTo(entry: Entry, side: Side): void {
    const moment = entry[side]!
    rewind(seam, moment.tree)
    ownPast.current = seam.state.past
    setChosen({ stop: { ...moment, entry, side }, past: seam.state.past })
  }

  function step(direction: -1 | 1): (() => void) | undefined {
    if (!stop) return undefined
    const writers = recorder.entries().filter((entry) => entry.after)
    // "After" comes first, so that it names a tree that is also before the next entry.
    const [nearest] = (['after', 'before'] as const)
      .flatMap((side) => writers.map((entry) => ({ ...entry[side]!, entry, side })))
      .filter(({ revision }) => (revision - stop.revision) * direction > 0)
      .sort((a, b) => (a.revision - b.revision) * direction)
    return nearest && (() => goTo(nearest.entry, nearest.side))
  }

  return {
    stop,
    title: stop ? `the state ${stop.side} ${titleOf(stop.entry, mask)}` : 'an earlier state',
    goTo,
    step,
    resume() {
      resume(seam)
      setChosen(undefined)
    },
  }
}

/** Says that the app shows the past, and leads out of it. */
export function PastBar({ travel }: { travel: Travel }): ReactElement {
  const steps = { Earlier: travel.step(-1), Later: travel.step(1) }

  return (
    <div className="past">
      <span role="status">
        The app shows <strong>{travel.title}</strong>
      </span>
      {Object.entries(steps).map(([name, go]) => (
        <button key={name} type="button" className="button" aria-disabled={!go} onClick={go}>
          {name}
        </button>
      ))}
      <button type="button" className="button primary" onClick={travel.resume}>
        Return to the present
      </button>
    </div>
  )
}
