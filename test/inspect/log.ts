import { format } from 'node:util'
import { logActions } from 'tide-machine/inspect'
import { expect, vi } from 'vitest'
import { setUp } from '../support/helpers'

/** A store whose log is collected as groups, each with its title and the arguments of its lines. */
export function logged(tideOptions, options?) {
  const groups = []
  let open
  vi.spyOn(console, 'groupCollapsed').mockImplementation((...args) => {
    expect(open).toBeUndefined()
    open = { title: format(...args), lines: [] }
  })
  vi.spyOn(console, 'log').mockImplementation((...args) => open.lines.push(args))
  vi.spyOn(console, 'groupEnd').mockImplementation(() => {
    groups.push(open)
    open = undefined
  })
  const store = setUp(tideOptions)
  return { ...store, groups, stop: logActions(store.tide, options) }
}
