import { List, Map, OrderedMap, Set } from 'immutable'
import { action } from 'tide-machine'
import { describe, expect, it, vi } from 'vitest'
import { createMachine } from 'xstate'
import { manual, tick } from '../support/helpers'
import { fakePage, memoryStorage, savedIn, settleTabs } from './support'
import { slowStorage, start } from './support'
import { expectEverywhere, network, openTab, openTabs, records } from './tabs'
import { state, storage, Todo, todos } from './tabs'

describe('tabs that write at once', () => {
  it('keep all writes to different paths, and settle with one save each', async () => {
    const tabs = openTabs(3)
    tabs.forEach(({ tide }, index) => tide.set(['todos', `t${index}`], Todo()))
    tabs[0].tide.set('todos.a.done', true)
    tabs[1].tide.set('todos', (all) => all.setIn(['a', 'title'], 'A'))
    tabs[2].tide.remove('todos.b')
    const added = { t0: Todo(), t1: Todo(), t2: Todo() }
    await expectEverywhere(
      tabs,
      'todos',
      OrderedMap({ a: Todo({ title: 'A', done: true }), ...added }),
    )
    expect([storage.setItem.mock.calls.length, network.posts]).toEqual([3, 3])
  })

  it.each([[[0, 1, 2]], [[2, 1, 0]]])(
    'take the later write to one path, saving in order %o',
    async (order) => {
      const tabs = openTabs(3)
      tabs.forEach(({ tide }, index) => tide.set('look', { [`tab${index}`]: 1 }))
      order.forEach((index) => tabs[index].pause())
      await settleTabs(network, tabs)
      for (const { tide } of tabs) expect(tide.get('look')).toEqual({ tab2: 1 })
    },
  )

  it('go by the time of each write, not of the last one to its parent', async () => {
    const [a, b] = openTabs(2)
    a.tide.set('look.theme', 'early')
    b.tide.set('look.theme', 'late')
    a.tide.set('look', (look) => ({ ...look, size: 2 }))
    await expectEverywhere([a, b], 'look', { theme: 'late', size: 2 })
  })

  it('keep a later write inside a value that was replaced', async () => {
    const [a, b] = openTabs(2)
    a.tide.set('look', { theme: 'dark', size: 5 })
    b.tide.set('look.size', 9)
    await expectEverywhere([a, b], 'look', { theme: 'dark', size: 9 })
  })

  it('may both make the same missing parent', async () => {
    const [a, b] = openTabs(2)
    a.tide.set('notes.x.first', 1)
    b.tide.set('notes.x.second', 2)
    await expectEverywhere([a, b], 'notes', { x: { first: 1, second: 2 } })
  })

  it('leave no half entry when one edits what the other removes', async () => {
    const [a, b] = openTabs(2)
    a.tide.remove('todos.a')
    b.tide.set('todos.a.done', true)
    await expectEverywhere([a, b], 'todos', todos.remove('a'))
  })

  it('keep writes to different items of a list', async () => {
    const tabs = openTabs(3)
    tabs[0].tide.set('list', (list) => list.push(4))
    tabs[1].tide.set('list.0', 10)
    tabs[2].tide.set('list', (list) => list.set(2, 30))
    await expectEverywhere(tabs, 'list', List([10, 2, 30, 4]))
  })

  it.each([
    ['removes', (tide) => tide.remove('list.0'), [2, 3]],
    ['inserts', (tide) => tide.set('list', (list) => list.unshift(0)), [0, 10, 2, 3]],
    ['sorts', (tide) => tide.set('list', (list) => list.reverse()), [3, 2, 10]],
  ])('never edit the wrong item of a list when the other %s', async (_, move, expected) => {
    const [a, b] = openTabs(2)
    move(a.tide)
    b.tide.set('list.0', 10)
    await expectEverywhere([a, b], 'list', List(expected))
  })

  it('repair a save that overwrote the save of a tab that has closed', async () => {
    const slow = [slowStorage(storage), slowStorage(storage)]
    const [a, b] = slow.map((own) => openTab({}, own))
    for (const own of slow) await own.drain()
    a.tide.set('count', 1)
    b.tide.set('look.size', 2)
    for (const { pause } of [a, b]) pause()
    for (const own of slow) await own.pending[0].run()
    await slow[0].drain()
    a.tide.stop()
    await slow[1].drain()
    expect(savedIn(storage, records).count).toBe(0)
    await settleTabs(network, [b], slow)
    expect(savedIn(storage, records)).toMatchObject({ count: 1, look: { size: 2 } })
  })

  it('stay in step without echo when storage is full', async () => {
    const tabs = openTabs(3)
    tabs[0].saving.flush()
    storage.setItem.mockImplementation(() => {
      throw new Error('full')
    })
    tabs[0].tide.set('count', 1)
    await settleTabs(network, tabs)
    expect(tabs.map(({ tide }) => tide.get('count'))).toEqual([1, 1, 1])
  })
})

describe('a tab that hears of a write', () => {
  it('keeps the identity of all that did not change', async () => {
    const [a, b] = openTabs(2, { state: { ...state, other: [new Date(1), Set([{ a: 1 }])] } })
    const before = b.tide.get()
    a.tide.set('todos.a.done', true)
    await settleTabs(network, [a, b])
    expect(b.tide.get('todos.a.done')).toBe(true)
    expect(b.tide.get('todos.b')).toBe(before.todos.get('b'))
    for (const key of ['list', 'look', 'other']) expect(b.tide.get(key)).toBe(before[key])
  })

  it('keeps its paths that are not saved', async () => {
    const [a, b] = openTabs(2, { paths: ['look.theme'] })
    b.tide.set('look.size', 7)
    a.tide.set('look', { theme: 'dark', size: 2 })
    await settleTabs(network, [a, b])
    expect(b.tide.get('look')).toEqual({ theme: 'dark', size: 7 })
  })

  it('removes a key that has a default', async () => {
    const [a, b] = openTabs(2)
    a.tide.remove('look.size')
    await settleTabs(network, [a, b])
    expect(b.tide.get('look')).toEqual({ theme: 'light' })
  })

  it.each([
    ['resolve', true],
    ['reject', false],
  ])('shows it beside a write that may be rolled back, which then does %s', async (end, done) => {
    const { handler, runs } = manual((_, { set }) => set('todos.a.done', true))
    const [a, b] = openTabs(2, {
      actions: { todo: { finish: action({ rollback: true }, handler) } },
    })
    a.tide.fire('todo.finish').catch(() => {})
    b.tide.set('todos.a.title', 'A')
    await settleTabs(network, [a, b])
    expect(a.tide.get('todos.a')).toEqual(Todo({ title: 'A', done: true }))
    expect(b.tide.get('todos.a.done')).toBe(false)
    runs[0][end]()
    await tick()
    a.errors.length = 0
    await expectEverywhere([a, b], 'todos.a', Todo({ title: 'A', done }))
  })

  it('takes it in after a read that began before it', async () => {
    const a = openTab()
    const slow = slowStorage({
      ...storage,
      getItem: vi.fn(storage.getItem).mockReturnValueOnce(null),
    })
    const b = openTab({}, slow)
    a.tide.set('count', 1)
    a.pause()
    network.deliverAll()
    await slow.drain()
    expect(b.tide.get('count')).toBe(1)
  })

  it('can overwrite it although its own clock is behind', async () => {
    const [a, b] = openTabs(2)
    a.tide.set('count', 1)
    a.pause()
    const item = JSON.parse(storage.items.get('app'))
    item.sync.writes[0][0] += 3600e6
    storage.items.set('app', (network.inFlight[0].data = JSON.stringify(item)))
    network.deliverAll()
    b.tide.set('count', 2)
    await expectEverywhere([a, b], 'count', 2)
  })

  it('does not move its flow, nor undo the step of the other', async () => {
    const flow = createMachine({
      initial: 'one',
      states: { one: { on: { next: 'two' } }, two: {} },
    })
    const options = { actions: { flow }, flows: ['flow'] }
    const [a, b] = openTabs(2, options)
    a.tide.fire('flow.next')
    b.tide.set('count', 1)
    await settleTabs(network, [a, b])
    const step = async ({ tide }) => (await tide.load('flow')).getSnapshot().value
    expect([await step(b), await step(openTab(options))]).toEqual(['one', 'two'])
  })
})

describe('a tab that has slept through the messages', () => {
  it('catches up when it is shown', () => {
    const page = fakePage()
    const [a, b] = openTabs(2)
    a.tide.set('count', 1)
    a.pause()
    page.show()
    expect(b.tide.get('count')).toBe(1)
  })

  it('brings back nothing old, and loses nothing of its own, after the stamps are gone', async () => {
    const [a, b] = openTabs(2)
    b.tide.set('count', 1)
    b.pause()
    b.tide.set('look.size', 2)
    a.tide.set('count', 2)
    a.tide.remove('todos.a')
    a.pause()
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 120_000)
    a.tide.set('list.0', 9)
    a.pause()
    expect(JSON.parse(storage.items.get('app')).sync.writes).toEqual([
      [expect.any(Number), 'list', '0'],
    ])
    network.inFlight.length = 0
    await expectEverywhere([b, a], [], {
      todos: todos.remove('a'),
      list: List([9, 2, 3]),
      look: { theme: 'light', size: 2 },
      count: 2,
    })
  })
})

describe('sync', () => {
  it('is on in a browser, but not elsewhere or for sessionStorage, and ends with stop', () => {
    start(storage)
    fakePage()
    vi.stubGlobal('sessionStorage', memoryStorage())
    start(sessionStorage)
    expect(network.channels.size).toBe(0)
    const { saving } = start(storage)
    expect(network.channels.size).toBe(1)
    saving.stop()
    expect(network.channels.size).toBe(0)
  })

  it('merges on each save where there is no BroadcastChannel', () => {
    vi.stubGlobal('BroadcastChannel', undefined)
    const [a, b] = openTabs(2)
    a.tide.set('count', 1)
    b.tide.set('look.size', 2)
    for (const { pause } of [a, b]) pause()
    expect(savedIn(storage, records)).toMatchObject({ count: 1, look: { size: 2 } })
  })

  it('leaves out the stamps of a big import if only the data fits', () => {
    const { tide, pause, errors } = openTab({ state: { items: Map() } })
    const setItem = storage.setItem.getMockImplementation()
    storage.setItem.mockImplementation((key, text) => {
      if (text.length > 20_000) throw new Error('full')
      setItem(key, text)
    })
    for (let id = 0; id < 1000; id++) tide.set(['items', id], id)
    pause()
    tide.remove('items.0')
    pause()
    expect([savedIn(storage).items.size, errors]).toEqual([999, []])
  })
})
