// @vitest-environment jsdom
import { flow } from 'tide-machine'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { setUpUploads } from '../flows/uploads'
import { setUp } from '../support/helpers'
import { choose, clickRows, expectLines, expectRows, lines, litStates, mount } from './panel'
import { panel, press, rows, shadow, type, until } from './panel'

const counts = () =>
  [...shadow().querySelectorAll('.count')].map((count) => count.getAttribute('aria-label'))
const expectCounts = (expected) => until(() => expect(counts()).toEqual(expected))

test('a keyed flow is one chart with the number of instances in each state', async () => {
  const { tide, spawn, fire, runs } = setUpUploads()
  mount(tide)
  expect(rows('Actors')).toEqual(['store live', '  upload 0 instances'])
  await until(() => panel().getByRole('group', { name: 'Statechart of upload' }))

  for (const id of ['a', 'b', 'c', 'd', 'e']) spawn(id)
  for (const id of ['a', 'b', 'c']) fire('send', id)
  runs[0].resolve()
  fire('crash', 'e')
  await expectCounts(['1 instance in idle', '2 instances in sending', '1 instance in sent'])
  expect(lines()).toEqual(['a | sent', 'b | sending', 'c | sending', 'd | idle', 'e | crashed'])
  expect(panel().getByText('1 crashed')).toBeTruthy()
  expect(litStates()).toEqual([])

  tide.reset()
  await expectCounts([])
})

test('an instance counts in its parent states and in each parallel region', async () => {
  const machine = createMachine({
    type: 'parallel',
    states: {
      power: { initial: 'off', states: { off: { on: { flip: 'on' } }, on: {} } },
      label: {},
    },
  })
  const { tide } = setUp({ actions: { lamp: flow(machine, { key: String }) } })
  for (const id of [1, 2]) tide.spawn('lamp', id)
  tide.fire('lamp.flip', undefined, { key: 2 })
  mount(tide)
  await expectCounts([
    '2 instances in power',
    '1 instance in power.off',
    '1 instance in power.on',
    '2 instances in label',
  ])
})

test('the chosen instance shows its states, context, services and error', async () => {
  const { tide, spawn, fire } = setUpUploads()
  for (const id of ['a', 7]) spawn(id)
  fire('send', 7)
  mount(tide)
  choose(1)
  await until(() => expect(litStates().at(-1)).toBe('sending'))
  expect(rows('Context')).toEqual(['id: 7', 'progress: 0'])
  expect(rows('Actors').slice(1, 3)).toEqual(['  upload 2 instances', '    upload[7] sending'])
  expect(rows('Actors')).toHaveLength(4)

  press(panel().getByRole('listbox', { name: 'Instances' }), 'ArrowUp')
  expect(litStates().at(-1)).toBe('idle')
  fire('crash', 'a')
  await until(() => expect(panel().getByRole('alert').textContent).toBe('Error: boom'))
  expect(litStates()).toEqual([])

  clickRows('Actors', 'upload 2')
  expect(panel().queryByRole('alert')).toBeNull()
  choose(0)
  tide.dismiss('upload', 'a')
  await expectRows('Actors', ['store live', '  upload 1 instance'])
  expect(panel().getByRole('treeitem', { selected: true }).textContent).toBe('upload 1 instance')
})

test('among thousands, only a screenful is rendered, and the filter finds any', async () => {
  const { tide, spawn, fire } = setUpUploads()
  for (let id = 0; id < 3000; id++) spawn(id)
  fire('send', 2345)
  mount(tide)
  await expectCounts(['2,999 instances in idle', '1 instance in sending'])
  expect(lines()).toHaveLength(20)
  type('Filter instances', 'SEND')
  await expectLines(['2345 | sending'])
  type('Filter instances', '2999')
  await expectLines(['2999 | idle'])
})
