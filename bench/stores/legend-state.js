import { observable } from '@legendapp/state'
import { useSelector } from '@legendapp/state/react'

export function create(rows) {
  const state = observable({ rows })
  return {
    useRow: (index) => useSelector(state.rows[index].value),
    write: (index, value) => state.rows[index].value.set(value),
  }
}
