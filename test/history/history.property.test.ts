import fc from 'fast-check'
import { fromJS, is, List, OrderedMap, OrderedSet } from 'immutable'
import { action } from 'tide-machine'
import { expect, test } from 'vitest'
import { manual, propertySettings, tick } from '../support/helpers'
import { outsider, setUpHistory } from './setUpHistory'

const small = fc.nat(3)
const command = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields })
const script = (...commands) => fc.array(fc.oneof(...commands), { maxLength: 40, size: 'max' })
const often = (arbitrary, weight) => ({ arbitrary, weight })

// Few keys and few values, so that writes collide.
const EDITS = [
  (a) => ['n', (n) => n + a + 1],
  (a) => ['n', a],
  (a, b) => ['map', (map) => map.set(`k${a}`, fromJS({ b }))],
  (a, b) => ['map', (map) => (map.has(`k${a}`) ? map.setIn([`k${a}`, 'c'], b) : map)],
  (a) => ['map', (map) => map.remove(`k${a}`)],
  () => ['map', (map) => map.reverse()],
  (a, b) => ['list', (list) => list.insert(a, b)],
  (a) => ['list', (list) => list.remove(a)],
  () => ['list', (list) => list.reverse()],
  (a, b) => ['rows', (rows) => rows.toSpliced(a, 0, { b, c: 0 })],
  (a, b) => ['rows', (rows) => rows.map((row, index) => (index === a ? { ...row, c: b } : row))],
  (a) => ['rows', (rows) => rows.toSpliced(a, 1)],
  (a) => ['set', (set) => (set.has(a) ? set.remove(a) : set.add(a))],
]
const edit = fc.tuple(fc.nat(EDITS.length - 1), small, small)
const first = { n: 0, map: OrderedMap(), list: List([0, 1]), rows: [], set: OrderedSet() }
const text = (tree) => JSON.stringify(tree)

/** A store with four running calls that roll back if they fail. */
function setUpCalls(state, options?) {
  const { handler, runs } = manual()
  const actions = { m: { run: action({ rollback: true }, handler) } }
  const store = setUpHistory({ state, actions }, options)
  for (let count = 0; count < 4; count++) store.tide.fire('m.run')
  return { ...store, runs }
}

test('with one writer at a time, the history is a stack of states', () => {
  const commands = script(
    often(command('batch', { edits: fc.array(edit, { maxLength: 3 }) }), 8),
    often(command('undo'), 5),
    often(command('redo'), 3),
    command('clear'),
  )
  const property = fc.property(commands, fc.integer({ min: 1, max: 6 }), (steps, limit) => {
    const { tide, history } = setUpHistory({ state: first }, { limit })
    let model = { past: [], now: text(first), future: [] }
    for (const { type, edits } of steps) {
      const { past, now, future } = model
      if (type === 'batch') {
        tide.batch(() => edits.forEach(([kind, a, b]) => tide.set(...EDITS[kind](a, b))))
        const next = text(tide.get())
        if (next !== now) model = { past: [now, ...past].slice(0, limit), now: next, future: [] }
      } else history[type]()
      if (type === 'clear') model = { past: [], now, future: [] }
      if (type === 'undo' && past.length) {
        model = { past: past.slice(1), now: past[0], future: [now, ...future] }
      }
      if (type === 'redo' && future.length) {
        model = { past: [now, ...past], now: future[0], future: future.slice(1) }
      }
      expect(text(tide.get())).toBe(model.now)
      expect(history.getSnapshot()).toEqual({
        canUndo: model.past.length > 0,
        canRedo: model.future.length > 0,
      })
    }
  })
  fc.assert(property, propertySettings(200))
})

test('however calls overlap and fail, undoing all leads to the start and redoing all leads back', async () => {
  const commands = script(
    often(command('write', { by: fc.nat(4), edit }), 12),
    command('resolve', { by: small }),
    command('reject', { by: small }),
    often(command('undo'), 2),
    command('redo'),
  )
  const property = fc.asyncProperty(commands, async (steps) => {
    const { tide, history, runs, errors, undoAll } = setUpCalls(first)
    for (const { type, by, edit: [kind, a, b] = [] } of steps) {
      if (type === 'write') (runs[by]?.context ?? tide).set(...EDITS[kind](a, b))
      else if (type in history) history[type]()
      else await (runs[by][type]('failure'), tick())
    }
    tide.cancel()
    const end = text(tide.get())
    const undone = undoAll()
    expect(text(tide.get())).toBe(text(first))
    undone.forEach(history.redo)
    expect(text(tide.get())).toBe(end)
    expect(errors.filter(({ error }) => error !== 'failure')).toEqual([])
  })
  await fc.assert(property, propertySettings(300))
})

test("an undo takes out its own step's items and no others, whoever writes or fails between", async () => {
  const commands = script(
    often(command('add', { by: fc.nat(5), at: small }), 10),
    command('reject', { by: small }),
    often(command('undo'), 3),
    often(command('redo'), 2),
  )
  const property = fc.asyncProperty(commands, async (steps) => {
    const state = { beat: 0, list: List(), map: OrderedMap() }
    const { tide, history, runs } = setUpCalls(state, { paths: ['list', 'map'] })
    const writers = [...runs.map(({ context }) => context.set), tide.set, outsider(tide)]
    const failed = new Set()
    const log = []

    /** The items that should be there: those of the log's surviving steps, and the outsider's. */
    function model() {
      let [done, undone] = [[], []]
      const foreign = []
      for (const entry of log) {
        const { type, id, by } = entry
        const [from, to] = type === 'undo' ? [done, undone] : [undone, done]
        if (type !== 'add') {
          const step = 'step' in entry ? entry.step : (entry.step = from.at(-1)?.name)
          const index = from.findIndex(({ name }) => name === step)
          if (index >= 0) to.push({ name: `${type}${id}`, ids: from.splice(index, 1)[0].ids })
        } else if (by === 5) foreign.push(id)
        else if (!failed.has(by)) {
          const name = by === 4 ? `bare${id}` : `call${by}`
          const ids = [...(done.find((step) => step.name === name)?.ids ?? []), id]
          done = [...done.filter((step) => step.name !== name), { name, ids }]
          undone = []
        }
      }
      const ids = [...foreign, ...done.flatMap((step) => step.ids)]
      return { ids: ids.sort(), canUndo: done.length > 0, canRedo: undone.length > 0 }
    }

    for (const [id, { type, by, at }] of steps.entries()) {
      if (type === 'reject') await (failed.add(by), runs[by].reject('failure'), tick())
      else log.push({ type, id, by })
      if (type in history) history[type]()
      if (type === 'add') {
        const insert = ({ list, map }) => ({ list: list.insert(at, id), map: map.set(id, id) })
        writers[by]([], (tree) => ({ ...tree, ...insert(tree) }))
      }
      const { list, map } = tide.get()
      expect({ ids: [...list].sort(), ...history.getSnapshot() }).toEqual(model())
      expect(is(map.keySeq().toSet(), list.toSet())).toBe(true)
    }
  })
  await fc.assert(property, propertySettings(300))
})

test('calls that are cancelled together leave the steps that there would be without them', () => {
  const writes = script(command('write', { by: fc.nat(7), edit }))
  const property = fc.property(writes, (steps) => {
    const [actual, expected] = [steps, steps.filter(({ by }) => by > 3)].map((made) => {
      const { tide, runs, undoAll, redoAll } = setUpCalls(first)
      for (const { by, edit } of made) {
        const [kind, a, b] = edit
        ;(runs[by]?.context ?? tide).set(...EDITS[kind](a, b))
      }
      tide.cancel()
      return [tide.get(), undoAll(), redoAll()].map(text)
    })
    expect(actual).toEqual(expected)
  })
  fc.assert(property, propertySettings(100))
})
