// @vitest-environment jsdom
import { action, fromHandler } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { expect, test } from 'vitest'
import { createMachine, setup } from 'xstate'
import { deferred, manual, setUp } from '../support/helpers'
import { click, clickRows, expectRows, litStates, mount, panel, rows, run, until } from './panel'

const expectLit = (states) => until(() => expect(litStates()).toEqual(states))

test('a lazy module goes from unloaded through loading and failed to ready', async () => {
  let download
  const { tide } = setUp({ actions: { travel: () => (download = deferred()).promise } })
  mount(tide)
  clickRows('Actors', 'travel')
  expect(rows('Actors')).toEqual(['store live', '  travel unloaded'])
  await expectLit(['loader', 'unloaded'])

  tide.fire('travel.book')
  await expectRows('Actors', ['store live', '  travel loading'])
  download.reject(new Error('offline'))
  await expectRows('Actors', ['store live', '  travel failed'])
  expect(litStates()).toEqual(['loader', 'failed'])
  expect(panel().getByRole('alert').textContent).toContain('failed to load (offline)')

  click('button', 'Load the module')
  download.resolve({ book() {} })
  await expectRows('Actors', ['store live', '  travel ready'])
  expect(panel().getByRole('list', { name: 'Actions' }).textContent).toMatch(
    /^book error .*offline/,
  )
})

test('unfinished calls stand under their module, and one with a policy has its chart', async () => {
  const { handler, runs } = manual()
  const files = { save: action({ concurrency: 'queue' }, handler), read: handler }
  const { tide } = setUp({ actions: { files } })
  mount(tide)
  tide.fire('files.read')
  tide.fire('files.save', 'a')
  tide.fire('files.save', 'b')
  await expectRows('Actors', [
    'store live',
    '  files ready',
    '    files.read running',
    '    files.save running',
    '    files.save queued',
  ])
  clickRows('Actors', 'files.save')
  expect(rows('Data')).toEqual(['"b"'])
  await expectLit(['call', 'queued'])
  runs[1].resolve()
  await expectLit(['call', 'running'])

  runs[2].resolve()
  await until(() =>
    expect(panel().getByRole('treeitem', { selected: true }).textContent).toBe('files ready'),
  )
})

test('thousands of unfinished calls are counted, not listed', async () => {
  const { tide } = setUp({ actions: { job: { run: manual().handler } } })
  for (let i = 0; i < 3000; i++) tide.fire('job.run')
  mount(tide)
  expect(rows('Actors')).toHaveLength(28)
  expect(rows('Actors').at(-1)).toBe('    2,975 more actors')
})

test('it follows the children and timers of a machine, also after a restart', async () => {
  const blink = createMachine({
    id: 'blink',
    initial: 'on',
    states: { on: { after: { 500: 'off' } }, off: {} },
  })
  const shop = setup({ actors: { blink, charge: fromHandler(manual().handler) } }).createMachine({
    id: 'shop',
    context: { total: 5 },
    initial: 'cart',
    states: {
      cart: { on: { pay: 'paying' } },
      paying: { invoke: [{ src: 'charge' }, { src: 'blink', id: 'lamp' }] },
    },
  })
  const { tide, clock } = setUp({ actions: { other: {}, shop } })
  mount(tide)
  await expectLit(['shop', 'cart'])
  expect(rows('Context')).toEqual(['total: 5'])

  tide.fire('shop.pay')
  await until(() =>
    expect(rows('Actors').slice(2)).toEqual([
      '  shop ready',
      '    shop.charge active',
      '    lamp on',
    ]),
  )
  clickRows('Actors', 'lamp')
  await expectLit(['blink', 'on'])
  clock.increment(500)
  await expectLit(['blink', 'off'])
  tide.restart('shop')
  await expectLit(['shop', 'cart'])
})

test('a change in a resting store that no fire caused is shown', async () => {
  const door = createMachine({
    id: 'door',
    initial: 'open',
    states: { open: { after: { 100: 'shut' } }, shut: { type: 'final' } },
  })
  const { tide, clock } = setUp({ actions: { door } })
  mount(tide)
  await expectLit(['door', 'open'])
  clock.increment(100)
  await expectLit(['door', 'shut'])
  expect(rows('Actors')).toEqual(['store live', '  door done'])
})

test('a crashed machine shows its error', async () => {
  const crash = () => {
    throw new Error('boom')
  }
  const { tide } = setUp({ actions: { bad: createMachine({ on: { go: { actions: crash } } }) } })
  mount(tide)
  await run(() => tide.fire('bad.go').catch(() => {}))
  await expectRows('Actors', ['store live', '  bad crashed'])
  expect(panel().getByRole('alert').textContent).toBe('Error: boom')
})

function noStart() {
  throw new Error('no start')
}

test.each([
  ['in its context', createMachine({ context: noStart })],
  // In XState 5.28, a context that throws leaves the actor without a machine's snapshot too.
  ['with no snapshot', Object.assign(createMachine({}), { getInitialSnapshot: noStart })],
])('a machine that crashes as it starts, %s, shows its error and its chart', async (_, bad) => {
  mount(setUp({ actions: { bad } }).tide)
  expect(rows('Actors')).toEqual(['store live', '  bad crashed'])
  expect(panel().getByRole('alert').textContent).toBe('Error: no start')
  await until(() => panel().getByRole('group', { name: 'Statechart of bad' }))
  expect(panel().queryByRole('list', { name: 'Actions' })).toBeNull()
})

test('an add-on shows its chart but not its context, which may hold hidden state', async () => {
  const { tide } = setUp({ state: { token: 'secret' } })
  const storage = { getItem: () => null, setItem() {}, removeItem() {} }
  persist(tide, { key: 'app', storage, sync: false })
  mount(tide, { hide: ['token'] })
  clickRows('Actors', 'persist')
  await until(() => expect(litStates()[0]).toBe('persist'))
  expect(rows('Context')).toEqual([])
})
