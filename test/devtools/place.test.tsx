// @vitest-environment jsdom
import { action } from 'tide-machine'
import { expect, test, vi } from 'vitest'
import { manual, setUp } from '../support/helpers'
import { choose, click, clickRows, expectLines, expectRows, lines, mount, openTab } from './panel'
import { panel, press, rows, run, shadow, type, until } from './panel'

const user = { rename: (name, { set }) => set('user.name', name), greet() {} }

test('each tab keeps what was chosen, typed and opened in it, and catches up', async () => {
  const { tide } = setUp({ state: { user: { name: 'a' } }, actions: { user } })
  mount(tide)
  clickRows('Actors', 'user')
  openTab('State')
  clickRows('State', 'user')
  openTab('Calls')
  tide.fire('user.greet')
  tide.fire('user.rename', 'b')
  type('Filter calls', 'rename')
  await expectLines(['user.rename | success'])
  choose(0)

  openTab('State')
  expect(rows('State')[1]).toBe('  name: "b"')
  openTab('Actors')
  expect(panel().getByRole('treeitem', { selected: true }).textContent).toBe('user ready')
  openTab('Calls')
  expect(lines()).toEqual(['user.rename | success'])
  expect(rows('Data')).toEqual(['"b"'])
})

test('a tab that is not shown reads nothing', async () => {
  const read = vi.fn(() => 'a')
  const watched = new Proxy({ name: 'a' }, { get: read })
  const { tide } = setUp({ state: { watched }, actions: { user } })
  mount(tide, {}, 'State')
  expect(read).toHaveBeenCalled()
  openTab('Calls')
  read.mockClear()
  tide.fire('user.greet')
  await expectLines(['user.greet | success'])
  expect(read).not.toHaveBeenCalled()
})

/** Puts the focus in the chart of a running call, and returns what ends that call. */
async function focusCall() {
  const { handler, runs } = manual()
  const { tide } = setUp({ actions: { file: { save: action({ limit: 1 }, handler) } } })
  tide.fire('file.save')
  mount(tide)
  clickRows('Actors', 'file.save')
  const chart = await until(() => panel().getByRole('group', { name: 'Statechart of file.save' }))
  await run(() => chart.focus())
  return async () => {
    runs[0].resolve()
    await expectRows('Actors', ['store live', '  file ready'])
  }
}

test('the focus stays in the panel when the call that it was in ends', async () => {
  const end = await focusCall()
  await end()
  expect(shadow().activeElement).not.toBeNull()
  press(shadow().activeElement, 'Escape')
  expect(shadow().querySelector('.panel')).toBeNull()
})

test('the focus stays in the panel when a loaded module takes its button away', async () => {
  mount(setUp({ actions: { lazy: async () => user } }).tide)
  clickRows('Actors', 'lazy')
  panel().getByRole('button', { name: 'Load the module' }).focus()
  click('button', 'Load the module')
  await expectRows('Actors', ['store live', '  lazy ready'])
  expect(shadow().activeElement).not.toBeNull()
})

test('the panel does not take back a focus that has left it', async () => {
  const end = await focusCall()
  await run(() => shadow().activeElement.blur())
  await end()
  expect(document.activeElement).toBe(document.body)
})
