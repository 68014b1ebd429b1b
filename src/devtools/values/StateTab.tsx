import { useState } from 'react'
import type { ReactElement } from 'react'
import { readPath } from '../../state/entries'
import type { Session } from '../session'
import { Value, ValueTree } from './ValueTree'

/** The tree that the app sees, whole or from a path on. */
export function StateTab({ session: { runtime, mask } }: { session: Session }): ReactElement {
  const [path, setPath] = useState('')
  const keys = path.trim().split('.').filter(Boolean)
  const shown = mask.keys(keys)
  const value = readPath(mask.tree(runtime.state.reader.get()), shown)

  return (
    <div className="pane">
      <div className="toolbar">
        <input
          aria-label="Go to path"
          placeholder="Go to path, like todos.0.title"
          spellCheck={false}
          value={path}
          onChange={(event) => setPath(event.target.value)}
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
