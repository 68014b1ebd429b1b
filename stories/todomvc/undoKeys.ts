import { useEffect } from 'react'
import type { UndoHistory } from 'tide-machine/history'

/** A text field keeps the browser's own undo, but for the empty one that follows adding a todo. */
function isTyping({ target }: KeyboardEvent): boolean {
  const isField = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement
  if (!isField || target.type === 'checkbox') return false
  return target.value !== '' || !target.closest('.new-todo')
}

/** On a keyboard without Latin letters, a shortcut goes by the place of its key. */
const letterOf = ({ key, code }: KeyboardEvent): string =>
  (/^[ -~]+$/.test(key) ? key : code.replace('Key', '')).toLowerCase()

/** Undoes on Ctrl+Z or ⌘Z. Redoes on those with Shift, and on Ctrl+Y. */
export function useUndoKeys({ undo, redo }: UndoHistory) {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || isTyping(event)) return
      const letter = letterOf(event)
      if (letter !== 'z' && !(letter === 'y' && event.ctrlKey)) return
      event.preventDefault()
      if (letter === 'z' && !event.shiftKey) undo()
      else redo()
    }
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  }, [undo, redo])
}
