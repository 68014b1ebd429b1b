// @vitest-environment jsdom
import { expect, test, vi } from 'vitest'
import { createMachine } from 'xstate'
import { setUp } from '../support/helpers'
import { mount, openTab, panel, rows, until } from './panel'

vi.mock('elkjs/lib/elk.bundled.js', () => {
  throw new Error('Cannot find package elkjs')
})

test('without elkjs the panel says how to get it, and shows all but the drawing', async () => {
  const door = createMachine({ initial: 'shut', states: { shut: {} } })
  mount(setUp({ state: { count: 1 }, actions: { door } }).tide)
  const alert = await until(() => panel().getByRole('alert'))
  expect(alert.textContent).toContain('npm install --save-dev elkjs')
  expect(panel().getByRole('status', { name: 'Active states' }).textContent).toBe('shut')
  openTab('State')
  expect(rows('State')).toEqual(['count: 1'])
})
