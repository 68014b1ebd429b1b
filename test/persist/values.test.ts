import fc from 'fast-check'
import { List, Map as ImmutableMap, Record } from 'immutable'
import { deserialize, serialize } from 'tide-machine/persist'
import { describe, expect, it } from 'vitest'
import { propertySettings, rejection, thrownBy } from '../support/helpers'
import { memoryStorage, savedIn, start, storageWith } from './support'

/** Saves after each write, and gives the app of the next start too. */
function saved(options, ...writes) {
  const storage = memoryStorage()
  const app = start(storage, options)
  for (const write of writes) {
    write(app.tide)
    app.pause()
  }
  return { ...app, storage, next: start(storage, options).tide }
}

class PlainDate {
  [Symbol.toStringTag] = 'Temporal.PlainDate'
  toString = () => '2030-01-02'
}

describe('a value that cannot be saved', () => {
  it.each([
    ['an Error', new Error('offline')],
    ['a File', new File([''], 'a.txt')],
    ['a function', () => {}],
    ['a polyfilled Temporal', new PlainDate()],
  ])('is reported with its path, and all else is saved: %s', async (_, odd) => {
    const rows = [{ id: 1, odd }, odd, ImmutableMap({ odd, id: 2 })]
    const { errors, next, saving, tide } = saved(
      { state: { rows: [], note: '' } },
      (own) => own.set('rows', rows),
      (own) => own.set('note', 'typed'),
    )
    expect(next.get()).toEqual({ rows: [{ id: 1 }, ImmutableMap({ id: 2 })], note: 'typed' })
    expect(errors).toHaveLength(1)
    expect(errors[0].error.message).toMatch(/"rows", 0, "odd"[^]*"rows", 1[^]*"rows", 2, "odd"/)
    expect(saving.getSnapshot().error).toBe(errors[0].error)
    expect(thrownBy(() => serialize(rows)).code).toBe('bad-data')
    tide.set('rows', [])
    await saving.flush()
    expect(saving.getSnapshot().error).toBe(undefined)
  })

  it("stays in its tab when another tab's write comes", async () => {
    const [storage, file] = [memoryStorage(), new File([''], 'a.txt')]
    const [a, b] = [0, 1].map(() => start(storage, { state: { job: { name: '' } }, sync: true }))
    a.tide.set('job.file', file)
    await a.saving.flush()
    b.tide.set('job.name', 'upload')
    await b.saving.flush()
    await a.saving.flush()
    expect([a.tide.get('job.name'), a.tide.get('job.file') === file]).toEqual(['upload', true])
  })

  it('does not cost an item in which the first release has written a polyfilled Temporal', () => {
    const app = '{"format":1,"data":[{"due":1,"n":2},["Temporal.PlainDate","2030-01-02"],5]}'
    const { tide, errors } = start(memoryStorage({ app }))
    expect([`${tide.get('due')}`, tide.get('n'), errors]).toEqual(['2030-01-02', 5, []])
  })
})

it.each([
  [new (class Zoned extends Date {})(5), new Date(5)],
  [new (class Cache extends Map {})([[1, 2]]), new Map([[1, 2]])],
  // As a minifier names it.
  [new (class e extends Date {})(5), new Date(5)],
  [class Path extends Array {}.of(1), [1]],
  [new (class Set extends globalThis.Set {})([1]), new Set([1])],
  [Object.assign([1], { total: 9 }), [1]],
  [Object.assign(new Date(5), { zone: 'Asia/Tokyo' }), new Date(5)],
])(
  'writes a subclass, or one with extra fields, as its base, and reports that: %o',
  (value, base) => {
    const { errors, next } = saved({}, (tide) => tide.set('value', value))
    expect([next.get('value'), deserialize(serialize(value))]).toStrictEqual([base, base])
    expect(errors[0].error.message).toContain(
      `["value"]: it is an instance of ${value.constructor.name}`,
    )
  },
)

it.each([
  [
    'a sparse array',
    Object.assign([], { 1_900_000_000: 'x' }),
    (value) => value[1_900_000_000],
    'x',
  ],
  [
    'a sparse List',
    List().set(200_000, 'x'),
    (value) => [value.size, value.last()],
    [200_001, 'x'],
  ],
  ['a view', new Uint16Array(1e6).fill(7).subarray(9, 11), (value) => value, Uint16Array.of(7, 7)],
])('saves %s at the cost of what it holds', (_, value, read, expected) => {
  const { storage, next, errors } = saved({}, (tide) => tide.set('value', value))
  expect([read(next.get('value')), errors]).toEqual([expected, []])
  expect(storage.items.get('app').length).toBeLessThan(200)
})

describe('what is shown is what is saved', () => {
  it.each([
    ['a push', 'doc.rows', (rows) => (rows.push({ n: 2 }), [...rows])],
    ['a push below the copy', 'doc', (doc) => (doc.rows.push({ n: 2 }), { ...doc })],
    ['a change of a row', 'doc.rows', (rows) => ((rows[0].n = 2), [...rows])],
    ['a change of a Date', [], (tree) => (tree.doc.at.setTime(2), { ...tree })],
    ['a deleted default', 'doc', (doc) => (delete doc.at, { ...doc })],
    ['no copy at all', 'doc.rows', (rows) => (rows.pop(), rows)],
  ])('after an updater that works in place: %s', (_, path, update) => {
    const state = () => ({ doc: { rows: [{ n: 1 }], at: new Date(1) } })
    const storage = memoryStorage()
    const { tide, pause } = start(storage, { state: state() })
    tide.set(path, update)
    pause()
    expect(start(storage, { state: state() }).tide.get()).toEqual(tide.get())
  })

  it.each([3, 300])('after an updater has changed one of %i rows beside its path', (length) => {
    const rows = Array.from({ length }, () => ({
      tags: ['a'],
      inner: ImmutableMap({ at: { n: 1 } }),
    }))
    const { tide, next } = saved(
      {},
      (own) => own.set('rows', rows),
      (own) => own.set('taken', () => rows[1].tags.pop()),
    )
    expect(next.get()).toEqual(tide.get())
    const deep = saved(
      {},
      (own) => own.set('rows', rows),
      (own) => own.set('n', () => rows.at(-1).inner.get('at').n++),
    )
    expect(deep.next.get(['rows', length - 1, 'inner', 'at'])).toEqual({ n: 2 })
  })

  it('after any run of writes, with nothing left of what was removed', () => {
    const write = fc.tuple(fc.constantFrom('set', 'copy', 'remove', 'shift'), fc.nat(150))
    const property = fc.property(fc.array(write, { maxLength: 30 }), (writes) => {
      const rows = Array.from({ length: 150 }, (_, n) => ({ text: `old${n}.`, tags: List([n]) }))
      const storage = storageWith({ rows })
      const { tide, pause } = start(storage)
      for (const [step, [type, at]] of writes.entries()) {
        const path = ['rows', at % tide.get('rows').length]
        if (type === 'set') tide.set([...path, 'text'], `new${step}.`)
        else if (type === 'copy') tide.set(['rows', 0], tide.get(path))
        else if (type === 'remove') tide.remove(path)
        else tide.set('rows', (all) => [{ text: 'a', tags: List() }, ...all])
        pause()
      }
      expect(savedIn(storage)).toEqual(tide.get())
      const texts = (text) => [...new Set(text.match(/(old|new)\d+\./g))].sort()
      expect(texts(storage.items.get('app'))).toEqual(texts(JSON.stringify(tide.get())))
    })
    fc.assert(property, propertySettings(25))
  })

  it.each([
    ['the whole tree', undefined],
    ['listed paths', ['todos', 'hint']],
  ])('without the defaults that the user removed, but with new ones, in %s', (_, paths) => {
    const state = { todos: { sample: 1, other: 2 }, hint: 'Try it' }
    const { storage } = saved(
      { state, paths },
      (tide) => tide.remove('todos.sample'),
      (tide) => tide.remove('hint'),
    )
    const later = { state: { ...state, todos: { ...state.todos, fresh: 3 } }, paths }
    const second = start(storage, later)
    second.tide.set('todos.other', 4)
    second.pause()
    expect(start(storage, later).tide.get()).toEqual({ todos: { other: 4, fresh: 3 } })
  })
})

describe('a backup', () => {
  const [Before, After] = [Record({ text: '', gone: 0 }), Record({ text: '' })]

  function crowded() {
    const storage = storageWith(
      { note: Before({ text: 'x'.repeat(400) }) },
      { records: { Note: Before } },
    )
    storage.setItem.mockImplementation((key, text) => {
      if ([...new Map(storage.items).set(key, text).values()].join().length > 1200)
        throw new Error('full')
      storage.items.set(key, text)
    })
    return { storage, ...start(storage, { records: { Note: After } }) }
  }

  it('gives way to live data', async () => {
    const { storage, tide, saving } = crowded()
    expect(storage.items.size).toBe(2)
    tide.set('more', 'y'.repeat(400))
    await saving.flush()
    expect([...storage.items.keys()]).toEqual(['app'])
  })

  it('stays if the data does not fit without it either', async () => {
    const { storage, tide, saving } = crowded()
    const before = new Map(storage.items)
    tide.set('more', 'y'.repeat(2000))
    expect([(await rejection(saving.flush())).message, storage.items]).toEqual(['full', before])
  })
})
