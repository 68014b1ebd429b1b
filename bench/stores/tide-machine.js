import { List } from 'immutable'
import { createTide } from 'tide-machine'
import { createHooks } from 'tide-machine/react'

export function create(rows) {
  const tide = createTide({ state: { rows: List(rows) } })
  const { useValue } = createHooks(tide)
  return {
    useRow: (index) => useValue(['rows', index]).value,
    write: (index, value) => tide.set(['rows', index], { value }),
  }
}
