import { List, Map } from 'immutable'
import { createElement } from 'react'
import { createTide } from 'tide-machine'
import { createHooks } from 'tide-machine/react'

export function create(rows, isProvided) {
  const tide = createTide({ state: { rows: Array.isArray(rows) ? List(rows) : Map(rows) } })
  const { TideProvider, useValue } = createHooks(tide)
  return {
    provide: isProvided ? (app) => createElement(TideProvider, { tide }, app) : undefined,
    useRow: (key) => useValue(['rows', key]).value,
    write: (key, value) => tide.set(['rows', key], { value }),
  }
}
