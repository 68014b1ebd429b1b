import { create as createStore } from 'zustand'

export function create(rows) {
  const useStore = createStore(() => ({ rows }))
  return {
    useRow: (index) => useStore((state) => state.rows[index]).value,
    write: (index, value) =>
      useStore.setState((state) => ({ rows: state.rows.with(index, { value }) })),
  }
}
