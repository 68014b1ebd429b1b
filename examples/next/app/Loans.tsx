'use client'

import { useQuery, useTide, useValue } from '../store/hooks'

// With a fixed locale and time zone, the server and the browser write the same text.
const day = new Intl.DateTimeFormat('en-US', { month: 'long', day: 'numeric', timeZone: 'UTC' })

export function Loans({ name }: { name: string }) {
  useQuery('library.load', name, { suspend: true })
  const { fire } = useTide()
  const note = useValue('reader.note')
  const loans = useValue('loans')
  const read = useValue('read')
  return (
    <>
      <h1>{`Books on loan to ${name}`}</h1>
      <p className="muted" role="note">
        {note}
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
