import { create as createStore } from 'zustand'
import { replace } from './replace'

export function create(rows) {
  const useStore = createStore(() => ({ rows }))
  return {
    useRow: (key) => useStore((state) => state.rows[key]).value,
    write: (key, value) =>
      useStore.setState((state) => ({ rows: replace(state.rows, key, { value }) })),
  }
}
