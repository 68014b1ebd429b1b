import { useState } from 'react'
import type { ReactElement } from 'react'
import { instancesOf } from '../../seam'
import type { InstanceView, ModuleView } from '../../seam'
import { clip, formatCount } from '../values/summary'
import { Listbox } from '../widgets/Listbox'
import { matcher, TextField } from '../widgets/TextField'
import { instanceStatus } from './actorTree'

interface Props {
  module: ModuleView
  selected: InstanceView | undefined
  onSelect: (instance: InstanceView) => void
}

const idOf = ({ key }: InstanceView): string => `${key}`

function Cells({ instance }: { instance: InstanceView }): ReactElement {
  const { status, tone } = instanceStatus(instance)
  return (
    <>
      <span className="name">{clip(idOf(instance))}</span>{' '}
      <span className="outcome" title={status}>
        <span className={`badge ${tone}`}>{status}</span>
      </span>
    </>
  )
}

/** The instances of a keyed flow, oldest first. */
export function Instances({ module, selected, onSelect }: Props): ReactElement {
  const [filter, setFilter] = useState('')
  const all = [...instancesOf(module).values()]
  const shown = all.filter(matcher(filter, (one) => `${one.key} ${instanceStatus(one).status}`))

  return (
    <div className="pane instances">
      <div className="toolbar">
        <TextField
          label="Filter instances"
          hint="Filter by key or state"
          value={filter}
          onChange={setFilter}
        />
        {shown.length < all.length && <span className="time">{formatCount(shown.length)}</span>}
      </div>
      {shown.length ? (
        <Listbox
          label="Instances"
          items={shown}
          idOf={idOf}
          selected={selected && idOf(selected)}
          onSelect={onSelect}
          titles={() => (
            <>
              <span>Key</span>
              <span>State</span>
            </>
          )}
        >
          {(lines) => lines.map((instance) => <Cells key={instance.key} instance={instance} />)}
        </Listbox>
      ) : (
        <p className="notice">
          {all.length
            ? 'No instance matches the filter.'
            : 'Each instance that is spawned will appear here.'}
        </p>
      )}
    </div>
  )
}
