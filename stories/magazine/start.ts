import { createHistory } from 'tide-machine/history'
import type { UndoHistory } from 'tide-machine/history'
import { persist } from 'tide-machine/persist'
import { isUnsaved } from './editor/state'
import { createMagazineTide } from './store/tide'
import type { MagazineOptions, MagazineTide } from './store/tide'

export interface Magazine {
  store: MagazineTide
  history: UndoHistory
  url: string
}

/** The store, with what it needs in a browser. */
export function startMagazine(options: MagazineOptions): Magazine {
  const store = createMagazineTide(options)
  // Only what the server cannot give back: who is here, and a draft that may not have reached it.
  persist(store, { key: 'magazine', paths: ['session', 'expired', 'editor'] })
  if (store.get(isUnsaved)) store.load('autosave')
  const history = createHistory(store, { paths: ['editor.draft'], coalesce: 1000 })
  return { store, history, url: options.url }
}
