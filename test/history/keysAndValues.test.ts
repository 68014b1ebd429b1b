import { List, Set as ImmutableSet } from 'immutable'
import { action, flow, fromHandler } from 'tide-machine'
import { describe, expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { manual, tick } from '../support/helpers'
import { outsider, setUpHistory } from './setUpHistory'

const state = { a: 0, b: 0 }
const put = ([path, value], { set }) => set(path, value)

describe('a change is a step', () => {
  class Moment {
    #zone
    constructor(zone) {
      this.#zone = zone
    }
    valueOf() {
      return 0
    }
    get zone() {
      return this.#zone
    }
  }
  class ZonedDate extends Date {
    constructor(zone) {
      Object.assign(super(0), { zone })
    }
  }
  class Instant {
    valueOf() {
      throw new TypeError('Use compare')
    }
  }

  test.each([
    ['objects with one valueOf', (zone) => new Moment(zone)],
    ['dates of a subclass', (zone) => new ZonedDate(zone)],
    ['dates with a field of their own', (zone) => Object.assign(new Date(0), { zone })],
    ['objects whose valueOf throws', () => new Instant()],
    ['Lists of such objects', (zone) => List([new Moment(zone)])],
    ['Sets of such objects', (zone) => ImmutableSet([new Moment(zone)])],
  ])('between two %s', (_, make) => {
    const at = make('UTC')
    const { tide, history } = setUpHistory({ state: { at } })
    tide.set('at', make('Asia/Tokyo'))
    expect(history.undo()).toBe(true)
    expect(tide.get('at')).toBe(at)
  })
})

test.each([
  ['a Date', () => new Date(5)],
  ['a URL', () => new URL('https://example.com/a')],
  ['bytes', () => new Uint8Array([1, 2])],
  ['a native Map', () => new Map([[{ a: 1 }, new Set([2])]])],
  ['a Set of objects', () => ImmutableSet(Array.from({ length: 20 }, (_, n) => ({ n })))],
])('a copy of %s is no step', (_, make) => {
  const { tide, history } = setUpHistory({ state: { x: make() } })
  tide.set('x', make())
  expect(history.getSnapshot().canUndo).toBe(false)
})

test('undo keeps what others have put into a native Map since', () => {
  const { tide, history } = setUpHistory({ state: { beat: 0, x: new Map() } }, { paths: ['x'] })
  tide.set('x.mine', 1)
  outsider(tide)('x.theirs', 2)
  history.undo()
  expect(tide.get('x')).toEqual(new Map([['theirs', 2]]))
})

describe('coalesce keeps keys apart', () => {
  const key = ([path]) => path

  test.each([
    ['that run at once', { m: { put: action({ key }, put) } }],
    ['that wait', { m: { put: action({ key, debounce: 10 }, put) } }],
    ['of a lazy module', { m: async () => ({ put: action({ key }, put) }) }],
  ])('in calls %s', async (_, actions) => {
    const { tide, clock, undoAll } = setUpHistory({ state, actions }, { coalesce: 500 })
    for (const [value, path] of [...'aabb'].entries()) tide.fire('m.put', [path, value + 1])
    await tick()
    clock.increment(10)
    expect(undoAll()).toEqual([{ a: 2, b: 0 }, state])
  })
})

describe('an instance of a keyed flow', () => {
  function setUpRows(options?) {
    const { handler, runs } = manual()
    const row = flow(
      (tide) => {
        const count = ({ context }) => tide.set(context.id, (n) => n + 1)
        return createMachine({
          context: ({ input }) => input,
          initial: 'idle',
          states: {
            idle: {
              on: { count: { actions: [count, count] }, save: { target: 'busy', actions: count } },
            },
            busy: {
              invoke: { src: fromHandler(handler), onDone: { target: 'idle', actions: count } },
            },
          },
        })
      },
      { key: ({ id }) => id },
    )
    const store = setUpHistory({ state, actions: { row } }, options)
    for (const id of 'ab') store.tide.spawn('row', { id })
    const fire = (type, key) => store.tide.fire(`row.${type}`, undefined, { key })
    return { ...store, runs, fire }
  }

  test('makes one step of an event, its service and its outcome, beside another', async () => {
    const { fire, runs, undoAll } = setUpRows()
    fire('save', 'a')
    fire('save', 'b')
    runs[0].context.set('a', 10)
    for (const run of [runs[1], runs[0]]) {
      run.resolve()
      await tick()
    }
    expect(undoAll()).toEqual([{ a: 0, b: 2 }, state])
  })

  test('coalesces its own events only', () => {
    const { fire, undoAll } = setUpRows({ coalesce: 500 })
    for (const key of 'aab') fire('count', key)
    expect(undoAll()).toEqual([{ a: 4, b: 0 }, state])
  })
})
