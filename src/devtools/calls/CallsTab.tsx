import { useReducer, useState } from 'react'
import type { ReactElement } from 'react'
import type { Session } from '../session'
import { Boundary } from '../widgets/Boundary'
import { IconButton } from '../widgets/Icon'
import { matcher, TextField } from '../widgets/TextField'
import { nest } from './arrange'
import { Details } from './Details'
import type { Entry } from './recorder'
import { Timeline } from './Timeline'
import type { Travel } from './travel'
import { remarkOf, statusOf, titleOf } from './wording'

export function CallsTab({ session, travel }: { session: Session; travel: Travel }): ReactElement {
  const { recorder, mask } = session
  const [filter, setFilter] = useState('')
  // The entry itself, so that it stays on show after it has left the history.
  const [selected, setSelected] = useState<Entry>()
  const [, refresh] = useReducer((count: number) => count + 1, 0)
  const entries = recorder.entries()
  const textOf = (entry: Entry): string =>
    `${titleOf(entry, mask)} ${statusOf(entry).text} ${remarkOf(entry)} ${entry.call?.key ?? ''}`
  const lines = nest(entries.filter(matcher(filter, textOf)))

  function clear(): void {
    recorder.clear()
    setSelected(undefined)
    refresh()
  }

  return (
    <>
      <div className="pane calls">
        <div className="toolbar">
          <TextField
            label="Filter calls"
            hint="Filter by name, key or outcome"
            value={filter}
            onChange={setFilter}
          />
          <IconButton icon="clear" label="Clear the history" onClick={clear} />
          <span className="spacer" />
          <span className="legend" aria-hidden>
            <span className="bar waiting" /> waiting <span className="bar busy" /> running
          </span>
        </div>
        {lines.length ? (
          <Timeline lines={lines} mask={mask} selected={selected} onSelect={setSelected} />
        ) : (
          <p className="notice">
            {entries.length ? 'No call matches the filter.' : 'Calls and writes will appear here.'}
          </p>
        )}
      </div>
      <div className="pane details" role="group" aria-label="Details" tabIndex={-1}>
        {selected ? (
          <Boundary key={selected.id}>
            <Details
              entry={selected}
              entries={entries}
              mask={mask}
              travel={travel}
              onSelect={setSelected}
            />
          </Boundary>
        ) : (
          <p className="notice">Choose a call to see its data, its outcome and what it changed.</p>
        )}
      </div>
    </>
  )
}
