import { useState } from 'react'
import type { ReactElement } from 'react'
import { queryKeys } from '../../seam'
import type { QueryKey } from '../../seam'
import { counted } from '../calls/wording'
import type { Session } from '../session'
import { formatCount } from '../values/summary'
import { Value } from '../values/ValueTree'
import { Boundary } from '../widgets/Boundary'
import { Listbox } from '../widgets/Listbox'
import { matcher, TextField } from '../widgets/TextField'
import { idOf } from './holds'
import type { Hold } from './holds'
import { stateOf } from './keyState'
import { KeyView } from './KeyView'

function heldText(held: Hold | undefined): string {
  if (!held?.isLatest) return ''
  const names = new Set(held.places.map(({ by }) => by?.name ?? 'a write'))
  return `held back by ${[...names].join(', ')}`
}

function Cells({ queryKey, held }: { queryKey: QueryKey; held: string }): ReactElement {
  const { name, key, watchers } = queryKey
  const { text, tone } = stateOf(queryKey)
  return (
    <>
      <span className="name">
        {name} {key !== undefined && <Value value={key} />}
      </span>{' '}
      <span className="outcome" title={held || undefined}>
        <span className={`badge ${tone}`}>{text}</span> <span className="muted">{held}</span>
      </span>{' '}
      <span className="time" aria-label={counted(watchers, 'watcher')}>
        {formatCount(watchers)}
      </span>
    </>
  )
}

/** Each key that the store remembers of its queries. */
export function QueriesTab({ session }: { session: Session }): ReactElement {
  const { seam, recorder, mask } = session
  const [filter, setFilter] = useState('')
  const [chosen, setChosen] = useState<Pick<QueryKey, 'name' | 'id'>>()
  const keys = queryKeys(seam)
  const noteOf = (key: QueryKey): string => heldText(recorder.holdOf(key))
  const shown = keys.filter(
    matcher(filter, (key) => `${key.name} ${key.id ?? ''} ${stateOf(key).text} ${noteOf(key)}`),
  )
  const current = keys.find(({ name, id }) => name === chosen?.name && id === chosen.id)

  return (
    <>
      <div className="pane keys">
        <div className="toolbar">
          <TextField
            label="Filter queries"
            hint="Filter by name, key or state"
            value={filter}
            onChange={setFilter}
          />
          <span className="spacer" />
          <span className="time">{counted(shown.length, 'key')}</span>
        </div>
        {shown.length ? (
          <Listbox
            label="Queries"
            items={shown}
            idOf={idOf}
            selected={current && idOf(current)}
            onSelect={({ name, id }) => setChosen({ name, id })}
            titles={() => (
              <>
                <span>Query</span>
                <span>State</span>
                <span className="time">Watchers</span>
              </>
            )}
          >
            {(lines) =>
              lines.map((key) => <Cells key={idOf(key)} queryKey={key} held={noteOf(key)} />)
            }
          </Listbox>
        ) : (
          <p className="notice">
            {keys.length ? 'No key matches the filter.' : 'Each key of a query will appear here.'}
          </p>
        )}
      </div>
      <div className="pane" role="group" aria-label="Key" tabIndex={-1}>
        {current ? (
          <Boundary key={current.name}>
            <KeyView queryKey={current} held={recorder.holdOf(current)} seam={seam} mask={mask} />
          </Boundary>
        ) : (
          <p className="notice">
            {chosen ? 'That key has been forgotten.' : 'Choose a key to see its statechart.'}
          </p>
        )}
      </div>
    </>
  )
}
