'use client'

import { useTide, useValue } from '../store/hooks'

// With a fixed locale and time zone, the server and the browser write the same text.
const day = new Intl.DateTimeFormat('en-US', { month: 'long', day: 'numeric', timeZone: 'UTC' })

export function Loans() {
  const { fire } = useTide()
  const reader = useValue('reader')
  const loans = useValue('loans')
  const read = useValue('read')
  if (!reader) return <p role="alert">Your account could not be loaded. Try again later.</p>
  return (
    <>
      <h1>{`Books on loan to ${reader.name}`}</h1>
      <p className="muted" role="note">
        {reader.note}
      </p>
      <ul>
        {loans.toArray().map(([id, { title, due }]) => (
          <li key={id}>
            <label>
              <input
                type="checkbox"
                checked={read.has(id)}
                onChange={() => fire('library.toggleRead', id)}
              />
              {title}
            </label>
            <span className="muted">due {day.format(due)}</span>
          </li>
        ))}
      </ul>
    </>
  )
}

export function Progress() {
  const text = useValue((get) => `You have read ${get('read').size} of ${get('loans').size}.`)
  return <output>{text}</output>
}
