import { useSyncExternalStore } from 'react'
import type { FormEvent, KeyboardEvent } from 'react'
import type { UndoHistory } from 'tide-machine/history'
import { TAGS } from '../model'
import { Failure } from '../screens/Failure'
import { useRouter } from '../screens/router'
import { useAction, useFlow, useFlowKeys, useQuery, useTide, useValue } from '../store/hooks'
import { Pictures } from './Pictures'
import './editor.css'

function SaveStatus() {
  const { fire } = useTide()
  const autosave = useFlow('autosave')
  if (!autosave.matches('failed')) {
    return <output>{autosave.hasTag('busy') ? 'Saving…' : 'Draft saved'}</output>
  }
  return (
    <output className="trouble">
      Not saved yet.{' '}
      <button type="button" className="link" onClick={() => fire('autosave.saveNow')}>
        Save now
      </button>
    </output>
  )
}

function UndoButtons({ history }: { history: UndoHistory }) {
  const { canUndo, canRedo } = useSyncExternalStore(history.subscribe, history.getSnapshot)
  return (
    <>
      <button type="button" className="pill" disabled={!canUndo} onClick={history.undo}>
        Undo
      </button>
      <button type="button" className="pill" disabled={!canRedo} onClick={history.redo}>
        Redo
      </button>
    </>
  )
}

function Fields() {
  const { fire } = useTide()
  const { title, tag, text } = useValue('editor.draft')
  return (
    <>
      <div className="row" role="radiogroup" aria-label="Section">
        {TAGS.map((option) => (
          <label key={option} className="pill">
            <input
              type="radio"
              name="tag"
              checked={option === tag}
              onChange={() => fire('editor.edit', { tag: option })}
            />
            {option}
          </label>
        ))}
      </div>
      <input
        className="headline"
        aria-label="Title"
        placeholder="Title"
        required
        value={title}
        onChange={(event) => fire('editor.edit', { title: event.target.value })}
      />
      <textarea
        className="prose"
        aria-label="Text"
        placeholder="Tell the story. Its first paragraph goes on the front page."
        required
        value={text}
        onChange={(event) => fire('editor.edit', { text: event.target.value })}
      />
    </>
  )
}

export default function EditorPage({ history }: { history: UndoHistory }) {
  useQuery('editor.load', undefined, { suspend: true })
  const { navigate } = useRouter()
  const publish = useAction('editor.publish')
  const isUploading = useFlowKeys('upload').length > 0

  async function onSubmit(event: FormEvent) {
    event.preventDefault()
    const slug = await publish.submit()
    if (slug) navigate({ page: 'article', slug })
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return
    event.preventDefault()
    if (event.shiftKey) history.redo()
    else history.undo()
  }

  return (
    <form className="column editor" aria-label="Draft" onSubmit={onSubmit} onKeyDown={onKeyDown}>
      <fieldset disabled={publish.isPending}>
        <div className="toolbar">
          <SaveStatus />
          <UndoButtons history={history} />
          <button className="pill solid" disabled={isUploading}>
            {publish.isPending ? 'Publishing…' : 'Publish'}
          </button>
        </div>
        {publish.status === 'error' && <Failure error={publish.error} />}
        <Fields />
        <Pictures />
      </fieldset>
    </form>
  )
}
