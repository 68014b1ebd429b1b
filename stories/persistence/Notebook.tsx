import { is } from 'immutable'
import type { PersistStorage } from 'tide-machine/persist'
import { NoteRow } from './NoteRow'
import './notebook.css'
import { SaveStatus } from './SaveStatus'
import { useTide, useValue } from './tide'
import { useSaving } from './useSaving'

function Title() {
  const { set } = useTide()
  const title = useValue('title')
  return (
    <label className="field">
      Title
      <input
        className="input"
        value={title}
        onChange={(event) => set('title', event.target.value)}
      />
    </label>
  )
}

function NewNote() {
  const { set, fire } = useTide()
  const draft = useValue('draft')
  return (
    <form
      className="notebook-new"
      onSubmit={(event) => {
        event.preventDefault()
        fire('note.add')
      }}
    >
      <label className="field">
        New note
        <input
          className="input"
          value={draft}
          onChange={(event) => set('draft', event.target.value)}
        />
      </label>
      <button className="button primary">Add</button>
    </form>
  )
}

function Notes() {
  const ids = useValue((get) => get('notes').keySeq().toList(), is)
  if (ids.isEmpty()) return <p className="muted">No notes yet.</p>
  return (
    <ul aria-label="Notes" className="notebook-list">
      {ids.map((id) => (
        <NoteRow key={id} id={id} />
      ))}
    </ul>
  )
}

export function Notebook({ name, storage }: { name: string; storage?: PersistStorage }) {
  const { reset } = useTide()
  const saving = useSaving(name, storage)
  return (
    <main className="page stack notebook">
      <header>
        <h1>Notebook</h1>
        <p className="muted">
          Write a note and reload, or{' '}
          <a href={location.href} target="_blank">
            open a second tab
          </a>{' '}
          and write in both.
        </p>
      </header>
      <section className="card stack">
        <Title />
        <NewNote />
        <Notes />
      </section>
      <footer className="notebook-footer">
        {saving && <SaveStatus saving={saving} />}
        <button type="button" className="button" onClick={() => reset()}>
          Sign out everywhere
        </button>
      </footer>
    </main>
  )
}
