import fc from 'fast-check'
import * as I from 'immutable'
import { deserialize, serialize } from 'tide-machine/persist'
import { expect, it } from 'vitest'
import { propertySettings } from '../support/helpers'
import { memoryStorage, start } from './support'

const Pair = I.Record({ left: null, right: null })
const records = { Pair }

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('__proto__', 'constructor', '$record', 'I', 'Record', '</script>', '\ud800', '5'),
)
const field = text.filter((key) => key !== '__proto__')
const primitive = fc.oneof(
  text,
  fc.double(),
  fc.nat(9),
  fc.bigInt(),
  fc.boolean(),
  fc.constantFrom(null, undefined),
)

const { tree } = fc.letrec((tie) => {
  const items = fc.array(tie('tree'), { maxLength: 4 })
  const entries = (key) => fc.array(fc.tuple(key, tie('tree')), { maxLength: 4 })
  const keyed = entries(fc.oneof(primitive, tie('tree')))
  return {
    tree: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.oneof(primitive, fc.date(), fc.uint8Array()),
      items,
      entries(field).map(Object.fromEntries),
      keyed.map((all) => new Map(all)),
      items.map((all) => new Set(all)),
      ...[I.List, I.Set, I.OrderedSet, I.Stack, I.Seq.Indexed, I.Seq.Set].map((make) =>
        items.map((all) => make(all)),
      ),
      ...[I.Map, I.OrderedMap, I.Seq.Keyed].map((make) => keyed.map((all) => make(all))),
      items.map(([left, right]) => Pair({ left, right })),
    ),
  }
})

const prototypes = []

function kindOf(value) {
  if (I.isSeq(value)) return [I.isKeyed(value), I.isIndexed(value)]
  const prototype = Object.getPrototypeOf(value)
  if (!prototypes.includes(prototype)) prototypes.push(prototype)
  return prototypes.indexOf(prototype)
}

/** Plain data that shows every type, key and order. */
function spellOut(value) {
  if (typeof value !== 'object' || !value) return value
  if (value instanceof Date) return ['Date', value.getTime()]
  const parts = value[Symbol.iterator] ? [...value] : Object.entries(value)
  return [kindOf(value), parts.map(spellOut)]
}

const edit = fc.tuple(
  fc.nat(),
  fc.nat(3),
  fc.constantFrom(
    '',
    '0',
    '1',
    '2',
    '-1',
    '-7',
    '1e9',
    '[',
    ']',
    '"',
    ',',
    '"__proto__"',
    '"I"',
    '"Map"',
    '{}',
  ),
)
const mangled = fc
  .tuple(tree, fc.array(edit, { minLength: 1, maxLength: 3 }))
  .map(([value, edits]) =>
    edits.reduce(
      (old, [place, length, insert]) => {
        const at = place % (old.length + 1)
        return old.slice(0, at) + insert + old.slice(at + length)
      },
      serialize({ value }, { records }),
    ),
  )

const builtIns = () => [Object, Array, Function].map(({ prototype }) => Reflect.ownKeys(prototype))

it('round-trips any tree through UTF-8', () => {
  const property = fc.property(tree, (value) => {
    const saved = Buffer.from(serialize(value, { records })).toString()
    expect(saved).not.toContain('<')
    expect(spellOut(deserialize(saved, { records }))).toEqual(spellOut(value))
  })
  fc.assert(property, propertySettings(500))
})

it('loads any tree that it saved, also through a migration', () => {
  const property = fc.property(tree, tree, fc.boolean(), (first, value, sync) => {
    const storage = memoryStorage()
    const options = { state: { value: 'default' }, records, sync }
    const { tide, pause, errors } = start(storage, options)
    tide.set('value', first)
    pause()
    tide.set('value', () => value)
    tide.stop()
    const next = start(storage, { ...options, version: 2, migrations: { 2: (data) => data } })
    next.tide.stop()
    expect([errors, next.errors]).toEqual([[], []])
    expect(spellOut(next.tide.get('value'))).toEqual(spellOut(value))
  })
  fc.assert(property, propertySettings(200))
})

it('gives bad-data or a value for mangled text, and changes no prototype', () => {
  const before = builtIns()
  let refused = 0
  const property = fc.property(mangled, (saved) => {
    let value
    try {
      value = deserialize(saved, { records })
    } catch (error) {
      refused++
      expect(error.code).toBe('bad-data')
      return
    }
    expect(() => serialize(value, { records })).not.toThrow()
  })
  fc.assert(property, propertySettings(1000))
  expect(refused).toBeGreaterThan(0)
  expect(builtIns()).toEqual(before)
})

it('refuses text that is cut short anywhere', () => {
  const property = fc.property(tree, fc.nat(), (value, place) => {
    const saved = serialize(value, { records })
    const read = () => deserialize(saved.slice(0, place % saved.length), { records })
    expect(read).toThrow(expect.objectContaining({ code: 'bad-data' }))
  })
  fc.assert(property, propertySettings(300))
})

it('never destroys stored text that it reported', () => {
  const property = fc.property(mangled, (saved) => {
    const storage = memoryStorage({ app: saved })
    const { tide, errors } = start(storage, { state: { count: 0 }, records })
    const wasReported = errors.length > 0
    tide.set('count', 1)
    tide.stop()
    if (wasReported) expect([...storage.items.values()]).toContain(saved)
    else expect(start(storage, { records }).tide.get('count')).toBe(1)
  })
  fc.assert(property, propertySettings(300))
})
