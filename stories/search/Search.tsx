import { TideError } from 'tide-machine'
import { messageOf } from '../shared/backend'
import { useAction, useTide, useValue } from './tide'
import './search.css'

function Results() {
  const results = useValue('results')
  const { isPending } = useAction('search.find')
  const summary = results
    ? `${results.names.length || 'Nothing'} found for “${results.query}”`
    : 'Try “bay” or “sea”.'
  return (
    <>
      <p className="muted" role="status">
        {isPending ? 'Searching…' : summary}
      </p>
      <ul className="search-results" aria-label="Results" aria-busy={isPending}>
        {results?.names.map((name) => (
          <li key={name}>{name}</li>
        ))}
      </ul>
    </>
  )
}

function describe(error: unknown): string {
  const isTimeout = error instanceof TideError && error.code === 'timeout'
  return isTimeout ? 'The server took too long.' : messageOf(error)
}

export function Search() {
  const { set } = useTide()
  const text = useValue('text')
  const find = useAction('search.find')
  return (
    <section className="search card stack">
      <label className="field">
        Seas, bays and straits
        <input
          className="input"
          type="search"
          autoFocus
          value={text}
          onChange={({ target }) => {
            set('text', target.value)
            find.fire(target.value.trim())
          }}
        />
      </label>
      {find.status === 'error' ? (
        <p className="alert row" role="alert">
          {describe(find.error)}
          <button className="button" onClick={() => find.fire(text.trim())}>
            Try again
          </button>
        </p>
      ) : (
        <Results />
      )}
    </section>
  )
}
