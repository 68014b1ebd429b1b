import { memo } from 'react'
import { useTide, useValue } from './tide'

export const NoteRow = memo(function NoteRow({ id }: { id: string }) {
  const { fire } = useTide()
  const note = useValue(['notes', id])
  if (!note) return null
  return (
    <li className="row">
      <span className="notebook-text">{note.text}</span>
      <time className="muted" dateTime={note.added.toISOString()}>
        {note.added.toLocaleTimeString([], { timeStyle: 'short' })}
      </time>
      <button
        type="button"
        className="button"
        aria-label={`Pin ${note.text}`}
        aria-pressed={note.isPinned}
        onClick={() => fire('note.togglePin', id)}
      >
        Pin
      </button>
      <button
        type="button"
        className="button"
        aria-label={`Delete ${note.text}`}
        onClick={() => fire('note.destroy', id)}
      >
        Delete
      </button>
    </li>
  )
})
