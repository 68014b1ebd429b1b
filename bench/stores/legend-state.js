import { observable } from '@legendapp/state'
import { useSelector } from '@legendapp/state/react'

export function create(rows) {
  const state = observable({ rows })
  return {
    useRow: (key) => useSelector(state.rows[key].value),
    write: (key, value) => state.rows[key].value.set(value),
  }
}
