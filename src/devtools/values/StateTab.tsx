import { useState } from 'react'
import type { ReactElement } from 'react'
import { readPath } from '../../state/entries'
import type { Session } from '../session'
import { TextField } from '../widgets/TextField'
import { Value, ValueTree } from './ValueTree'

/** The tree that the app sees, whole or from a path on. */
export function StateTab({ session: { seam, mask } }: { session: Session }): ReactElement {
  const [path, setPath] = useState('')
  const keys = path.trim().split('.').filter(Boolean)
  const shown = mask.keys(keys)
  const value = readPath(mask.tree(seam.state.reader.get()), shown)

  return (
    <div className="pane">
      <div className="toolbar">
        <TextField
          label="Go to path"
          hint="Go to path, like todos.0.title"
          value={path}
          onChange={setPath}
        />
        {keys.length > 0 && typeof value === 'object' && <Value value={value} isBrief />}
      </div>
      <div className="scroll">
        {value === undefined && keys.length ? (
          <p className="empty">Nothing is at this path.</p>
        ) : (
          <ValueTree key={shown.join('.')} label="State" value={value} />
        )}
      </div>
    </div>
  )
}
