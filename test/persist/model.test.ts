import fc from 'fast-check'
import { OrderedMap, Set as ImmutableSet } from 'immutable'
import { expect, it } from 'vitest'
import { propertySettings, tick } from '../support/helpers'
import { savedIn } from './support'
import { busy, createWorld } from './world'

// Each addition has a number of its own. The model knows of each number whether it must be there in
// the end, must not be, or may be; and to which era, between two resets, it belongs.

const state = { era: 0, rows: [], numbers: [], tags: ImmutableSet(), byId: OrderedMap() }
const places = ['rows', 'numbers', 'tags', 'byId']

const additions = {
  rows: (n) => (rows) => [...rows, { id: n, edits: {} }],
  numbers: (n) => (numbers) => [...numbers, n],
  tags: (n) => (tags) => tags.add(n),
  byId: (n) => (byId) => byId.set(`n${n}`, n),
}

const numbersIn = ({ rows, numbers, tags, byId }) => [
  ...rows.flatMap(({ id, edits }) => [id, ...Object.values(edits)]),
  ...numbers,
  ...tags,
  ...byId.values(),
]

const weights = {
  ...{ add: 8, edit: 2, remove: 2, sort: 1, undo: 1, attempt: 2, succeed: 2, reject: 1 },
  ...{ pause: 8, operate: 14, deliver: 8, fail: 2, hide: 1, reload: 1, jump: 1, reset: 0.3 },
}

const step = fc.record({
  type: fc.oneof(
    ...Object.entries(weights).map(([type, weight]) => ({
      weight: weight * 10,
      arbitrary: fc.constant(type),
    })),
  ),
  tab: fc.nat(2),
  place: fc.constantFrom(...places),
  pick: fc.nat(99),
})

async function play(kind, isNew, steps) {
  const world = createWorld(state, { kind })
  const { tabs } = world
  const model = new Map()
  /** An edit goes with its row. */
  const rowOf = new Map()
  await world.drain()
  if (!isNew) await world.settle()
  // Before anything is stored, only the clock tells a reset from a tab that opened after it.
  let jumpsLeft = isNew ? 1 : Infinity

  for (const [at, { type, tab: index, place, pick }] of steps.entries()) {
    const [tab, n] = [tabs[index], at + 1]
    const { tide, runs } = tab
    const { era, rows } = tide.get()
    const before = numbersIn(tide.get())
    const row = pick % rows.length
    const isSure = (number) => model.get(number)?.fate !== 'open'

    if (type === 'add') tide.set(place, additions[place](n))
    else if (type === 'edit' && rows.length && isSure(rows[row].id)) {
      rowOf.set(n, rows[row].id)
      tide.set(['rows', row, 'edits', `n${n}`], n)
    } else if (type === 'remove' && rows.length) tide.remove(['rows', row])
    else if (type === 'sort') {
      tide.set('rows', (all) => all.toReversed())
      tide.set('byId', (all) => all.reverse())
    } else if (type === 'undo' && !runs.length) tab.history.undo()
    else if (type === 'attempt') {
      tide.fire('app.attempt', ({ set }) => set(place, additions[place](n))).catch(() => {})
      runs.at(-1).entry = { era, fate: 'open' }
      model.set(n, runs.at(-1).entry)
    } else if (type === 'succeed' || type === 'reject') {
      const { entry, resolve, reject, context } = runs.shift() ?? {}
      if (entry?.fate === 'open' && !context.signal.aborted && type === 'succeed')
        entry.fate = 'kept'
      if (type === 'succeed') resolve?.()
      else reject?.(busy)
      await tick()
    } else if (type === 'pause') tab.pause()
    else if (type === 'operate') await tab.storage.pending[0]?.run()
    else if (type === 'deliver') world.deliver(pick)
    else if (type === 'fail') await world.fail(tab)
    else if (type === 'hide') tab.page.hide()
    else if (type === 'reload') await world.reload(index)
    else if (type === 'jump' && jumpsLeft-- > 0)
      world.jump([90_000, 365 * 864e5, -365 * 864e5][pick % 3])
    else if (type === 'reset') world.reset(tab, { ...state, era: n })

    if (!['add', 'edit', 'remove', 'undo'].includes(type)) continue
    const after = numbersIn(tide.get())
    for (const number of after) {
      // Another tab may have removed what an undo brings back.
      if (!before.includes(number))
        model.set(number, { era, fate: number === n ? 'kept' : 'either' })
    }
    for (const number of before) {
      const entry = model.get(number)
      if (!after.includes(number) && entry.fate !== 'either') entry.fate = 'gone'
    }
  }

  for (const { runs } of tabs) runs.forEach(({ reject }) => reject(busy))
  await world.settle()
  const trees = [...tabs.map(({ tide }) => tide.get()), savedIn(world.shared)]
  tabs.forEach(({ tide }) => tide.stop())
  const spell = (tree) => JSON.stringify({ ...state, ...tree, tags: tree.tags.sort() })
  expect(trees.map(spell)).toEqual(trees.map(() => spell(trees[0])))
  expect(world.errors()).toEqual([])

  const [{ era }] = trees
  expect(era > 0).toBe(steps.some(({ type }) => type === 'reset'))
  const present = numbersIn(trees[0])
  expect(present).toEqual([...new Set(present)])
  const fateOf = (number) => (model.get(number).era === era ? model.get(number).fate : 'gone')
  const isCertain = (number) =>
    fateOf(number) !== 'either' && (!rowOf.has(number) || fateOf(rowOf.get(number)) === 'kept')
  // An optimistic write or an undo may bring back the row that it is in, or take an edit with it.
  const certain = [...model.keys()].filter(isCertain)
  expect(certain.filter((number) => present.includes(number))).toEqual(
    certain.filter((number) => fateOf(number) === 'kept'),
  )
}

it.each(['synchronous', 'locked', 'slow'])(
  'three tabs on %s storage agree, and hold each write once unless it was taken back',
  async (kind) => {
    const steps = fc.array(step, { minLength: 1, maxLength: 90, size: 'max' })
    await fc.assert(
      fc.asyncProperty(fc.boolean(), steps, (isNew, all) => play(kind, isNew, all)),
      propertySettings(40),
    )
  },
)

const script = (text) =>
  text.split(/,\s+/).map((one) => {
    const [type, tab, pick = 0, place = 'rows'] = one.split(' ')
    return { type, tab: +tab, place, pick: +pick }
  })

it.each([
  [
    'a row that takes the place of a removed one, in a save without stamps',
    'synchronous',
    `add 0, add 0 0 numbers, fail 2, edit 0, add 0 0 tags, pause 0, deliver 0 13,
    add 1, deliver 0, remove 1 21, fail 2, remove 2, add 2, add 1 0 byId,
    pause 1, hide 2, edit 2, remove 0, pause 0`,
  ],
  [
    'a row in the item by which a tab learns of a reset',
    'slow',
    `reset 2, reload 0, add 2, add 1, pause 2, attempt 0, operate 2,
    pause 1, succeed 0, sort 0`,
  ],
])('keeps %s', (_, kind, steps) => play(kind, false, script(steps)))
