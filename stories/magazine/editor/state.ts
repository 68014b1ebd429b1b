// The editor's part of the state. The store imports this small file, and the rest of the folder
// only when it is used. So these paths are typed, reset, saved and undone like any others.
import type { Get } from 'tide-machine'
import type { Draft } from '../model'
import type { State } from '../store/state'

export const EMPTY_DRAFT: Draft = { title: '', tag: 'Coast', text: '', pictures: [] }

export const editor = {
  draft: EMPTY_DRAFT,
  /** What the server holds, or `null` if that is not known. */
  saved: EMPTY_DRAFT as Draft | null,
}

export const isUnsaved = (get: Get<State>) =>
  JSON.stringify(get('editor.draft')) !== JSON.stringify(get('editor.saved'))
