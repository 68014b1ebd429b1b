import { Note } from './state'
import type { Context } from './tide'

export function add(_: void, { get, set, batch }: Context) {
  const text = get('draft').trim()
  if (!text) return
  batch(() => {
    set(['notes', crypto.randomUUID()], Note({ text, added: new Date() }))
    set('draft', '')
  })
}

export function togglePin(id: string, { set }: Context) {
  set(['notes', id, 'isPinned'], (isPinned) => !isPinned)
}

export function destroy(id: string, { remove }: Context) {
  remove(['notes', id])
}
