import { OrderedMap, Record } from 'immutable'

export const Note = Record({ text: '', isPinned: false, added: new Date(0) }, 'Note')
export type Note = ReturnType<typeof Note>

export const state = {
  title: 'My notebook',
  notes: OrderedMap<string, Note>(),
  /** Not saved, so each tab has its own. */
  draft: '',
}
export type State = typeof state
