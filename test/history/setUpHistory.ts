import { createHistory } from 'tide-machine/history'
import { setUp } from '../support/helpers'

/** A store with a history. `undoAll` and `redoAll` return the state after each step. */
export function setUpHistory(storeOptions, options?) {
  const store = setUp(storeOptions)
  const history = createHistory(store.tide, options)
  function walk(move) {
    const states = []
    while (move()) states.push(store.tide.get())
    return states
  }
  return { ...store, history, undoAll: () => walk(history.undo), redoAll: () => walk(history.redo) }
}

/**
 * Returns a `set` whose writes are no step, as those of another tab are not: it makes them from a
 * subscriber that answers the undo of a second history. The state must have a number at `beat`.
 */
export function outsider(tide) {
  const other = createHistory(tide, { paths: ['beat'] })
  return (path, value) => {
    tide.set('beat', (beat) => beat + 1)
    const unsubscribe = tide.subscribe('beat', () => tide.set(path, value))
    other.undo()
    unsubscribe()
  }
}
