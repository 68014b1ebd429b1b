import { List } from 'immutable'
import { action } from 'tide-machine'
import { describe, expect, it } from 'vitest'
import { manual, tick } from '../support/helpers'
import { settleTabs } from './support'
import { agreed, network, openTab, openTabs } from './tabs'

const set = (path, value) => (tab) => tab.set(path, value)
const remove = (path) => (tab) => tab.remove(path)
const append = (item) => set('v', (list) => [...list, item])
const both = (one, two) => (tab) => (one(tab), two(tab))
const sort = set('v', (list) => list.toSorted())
const spread = (fields) => (tab) => tab.set('v', { ...tab.get('v'), ...fields(tab.get('v')) })
const row = (sku, qty = 1) => ({ sku, qty })

/** What `v` ends as when two tabs write at once, `one` first. */
function race(v, one, two) {
  const options = { state: { v } }
  const tabs = openTabs(2, options)
  one(tabs[0].tide)
  two(tabs[1].tide)
  return agreed(tabs, options, 'v')
}

/** The same for an optimistic write, which succeeds after each of the others has arrived. */
async function raceOptimistic(v, one, ...others) {
  const { handler, runs } = manual((_, context) => one(context))
  const options = { state: { v }, actions: { a: { b: action({ rollback: true }, handler) } } }
  const tabs = openTabs(2, options)
  tabs[0].tide.fire('a.b')
  for (const write of others) {
    write(tabs[1].tide)
    await settleTabs(network, tabs)
  }
  runs[0].resolve()
  await tick()
  return agreed(tabs, options, 'v')
}

describe('an object that two tabs write to', () => {
  it.each([
    [
      'gets an id',
      { title: '' },
      set('v.id', 'srv'),
      set('v.title', 'A'),
      { id: 'srv', title: 'A' },
    ],
    [
      'gets another id',
      { id: 'tmp', title: '' },
      set('v.id', 'srv'),
      set('v.title', 'A'),
      { id: 'srv', title: 'A' },
    ],
    [
      'is a row that gets another id',
      [{ id: 'tmp', n: 0 }],
      both(set('v.0.id', 'srv'), set('v.0.isSent', true)),
      set('v.0.n', 1),
      [{ id: 'srv', n: 1, isSent: true }],
    ],
    [
      'is made by two updaters',
      {},
      set('v.g', (g) => ({ ...g, a: 1 })),
      set('v.g', (g) => ({ ...g, b: 1 })),
      { g: { a: 1, b: 1 } },
    ],
    [
      'is spread by both',
      { a: 0, b: 0 },
      spread(() => ({ a: 1 })),
      spread(() => ({ b: 1 })),
      { a: 1, b: 1 },
    ],
    [
      'has its list copied by both',
      { items: [] },
      spread((v) => ({ items: [...v.items, 'a'] })),
      spread((v) => ({ items: [...v.items, 'b'] })),
      { items: ['a', 'b'] },
    ],
  ])('keeps both writes if it %s', async (_, v, one, two, expected) => {
    expect(await race(v, one, two)).toEqual(expected)
  })

  it('does not mix two that are given whole', async () => {
    const [bob, cy] = [
      { name: 'Bob', roles: ['admin'] },
      { name: 'Cy', roles: [] },
    ]
    expect(await race({ name: '', roles: [] }, set('v', bob), set('v', cy))).toEqual(cy)
  })

  it('keeps an edit while an updater gives its row another id', async () => {
    const rename = set('v', (rows) => rows.map((one) => ({ ...one, id: 'srv' })))
    expect(await race([{ id: 'tmp', n: 0 }], rename, set('v.0.n', 1))).toEqual([
      { id: 'srv', n: 1 },
    ])
  })

  it('does not pass an edit on to another that has taken its place', async () => {
    const bob = { id: 'b', name: 'Bob' }
    expect(await race({ id: 'a', name: 'Ann' }, set('v', bob), set('v.age', 30))).toEqual(bob)
  })
})

describe('a list without ids', () => {
  const replaceBy = (text) => both(set('v', []), append({ text }))
  const slide = (n) => set('v', (list) => [...list, n].slice(-4))

  it.each([
    [
      'a row that is like a removed one',
      [row('x'), row('y')],
      both(remove('v.0'), append(row('z'))),
      remove('v.0'),
      [row('y'), row('z')],
    ],
    [
      'what each adds after emptying it',
      [{ text: 'x' }],
      replaceBy('a'),
      replaceBy('b'),
      [{ text: 'a' }, { text: 'b' }],
    ],
    [
      'an edit on its row, beside a new one that is like it',
      [row('a'), row('b')],
      both(
        set('v.0.qty', 2),
        set('v', (rows) => [row('z'), ...rows]),
      ),
      set('v.0.note', 1),
      [row('z'), { ...row('a', 2), note: 1 }, row('b')],
    ],
    [
      'an edited row whose neighbour both remove',
      [{ text: 'x' }, { text: 'y' }],
      both(set('v.1.text', 'Y'), remove('v.0')),
      remove('v.0'),
      [{ text: 'Y' }],
    ],
    ['a removal beside a sort of repeated values', [5, 5, 1, 5], sort, remove('v.2'), [5, 5, 5]],
    [
      'an edit beside a sort of blanks',
      ['pear', '', 'fig', ''],
      sort,
      set('v.0', 'pears'),
      ['', '', 'fig', 'pears'],
    ],
    ['both additions to a log of fixed length', [1, 0, 1, 1], slide(7), slide(8), [0, 1, 1, 7, 8]],
    [
      'the cells of a grid in their places',
      [
        [1, 0],
        [0, 0],
      ],
      both(set('v.0.0', 0), set('v.1.0', 1)),
      set('v.0.1', 2),
      [
        [0, 2],
        [1, 0],
      ],
    ],
    [
      'writes beyond its end at their indexes',
      List(),
      set('v.2', 'a'),
      set('v.4', 'b'),
      List().set(2, 'a').set(4, 'b'),
    ],
    [
      'a check beside the first box that is unchecked',
      [true, false, false],
      set('v', (boxes) => boxes.with(0, false)),
      set('v.2', true),
      [false, false, true],
    ],
    ['both writes at its end', ['x'], set('v.1', 'a'), set('v.1', 'b'), ['x', 'a', 'b']],
    [
      'a row that takes the place of one that the other removes',
      [row('x')],
      set('v', () => [row('z')]),
      remove('v.0'),
      [row('z')],
    ],
    [
      'an edit on the only row, beside a new one',
      [row('x')],
      set('v', ([old]) => [row('z'), { ...old, isDone: true }]),
      set('v.0.qty', 2),
      [row('z'), { ...row('x', 2), isDone: true }],
    ],
  ])('keeps %s', async (_, v, one, two, expected) => {
    expect(await race(v, one, two)).toEqual(expected)
  })
})

it('takes the later write, also if that puts the old value back', async () => {
  expect(await race('light', set('v', 'dark'), both(set('v', 'blue'), set('v', 'light')))).toBe(
    'light',
  )
})

it('keeps an edit to a default row that has another id in each tab', async () => {
  const tabs = ['a', 'b'].map((id) => openTab({ state: { n: 0, v: [{ id, text: '' }] } }))
  tabs[0].tide.set('n', 1)
  tabs[1].tide.set('v.0.text', 'typed')
  expect(await agreed(tabs, { state: {} }, 'v')).toMatchObject([{ text: 'typed' }])
})

it.each([
  ['to the last item', [10, 20], set('v.1', 30), [set('v.1', 40)], [10, 30]],
  ['of a pair', [10, 20], set('v', [10, 30]), [set('v', [10, 40])], [10, 30]],
  ['of an item that another tab adds too', [], append('x'), [append('x')], ['x', 'x']],
  ['of an id', { title: '' }, set('v.id', 'srv'), [set('v.title', 'A')], { id: 'srv', title: 'A' }],
  ['of the value that is there', 'mine', set('v', 'mine'), [set('v', 'other')], 'mine'],
  [
    'that another tab makes too, and then changes',
    [{ id: 1, n: 0 }],
    set('v.0.n', 1),
    [set('v.0.n', 1), set('v.0.n', 2)],
    [{ id: 1, n: 1 }],
  ],
])('keeps an optimistic write %s', async (_, v, one, others, expected) => {
  expect(await raceOptimistic(v, one, ...others)).toEqual(expected)
})
