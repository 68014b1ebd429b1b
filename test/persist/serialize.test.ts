import * as I from 'immutable'
import { deserialize, serialize } from 'tide-machine/persist'
import { describe, expect, it } from 'vitest'
import { thrownBy } from '../support/helpers'

const Todo = I.Record({ title: '', done: false })
const records = { Todo }
const roundTrip = (value, options = { records }) => deserialize(serialize(value, options), options)
const wrap = (data) => `{"format":1,"data":${data}}`
const nest = (levels, inner = 1) =>
  Array.from({ length: levels }).reduce((value) => I.List([value]), inner)

function expectBadData(fn, ...parts) {
  const error = thrownBy(fn)
  expect(error).toMatchObject({ name: 'TideError', code: 'bad-data' })
  for (const part of parts) expect(error.message).toContain(part)
}

describe('a round trip', () => {
  it.each([
    ['List', I.List([1, undefined, 'a'])],
    [
      'Map',
      I.Map()
        .set(5, 'number')
        .set('5', 'string')
        .set(I.List([1]), 'list'),
    ],
    ['OrderedMap', I.OrderedMap().set('b', 1).set(2, 2).set('a', 3).set('__proto__', 4)],
    ['Set', I.Set([1, '1', Todo()])],
    ['OrderedSet', I.OrderedSet([3, 1, 2])],
    ['Stack', I.Stack([1, 2, 3])],
    ['Record', Todo({ title: 'Milk' })],
    ['indexed Seq', I.Seq([1, 2])],
  ])('keeps a %s with its order and keys', (_, value) => {
    const copy = roundTrip(value)
    expect(Object.getPrototypeOf(copy)).toBe(Object.getPrototypeOf(value))
    expect(I.is(copy, value)).toBe(true)
    expect(String(copy)).toBe(String(value))
  })

  it.each([
    ['Range', I.Range(0, 10, 3)],
    ['Repeat', I.Repeat('a', 2)],
    ['keyed Seq', I.Seq({ a: 1, b: 2 }).filter((n) => n > 1)],
    ['set Seq', I.Seq.Set([1, 2])],
  ])('gives an equal Seq for a %s', (_, value) => {
    expect(I.isSeq(roundTrip(value))).toBe(true)
    expect(I.is(roundTrip(value), value)).toBe(true)
  })

  it('keeps the values that JSON loses', () => {
    const value = {
      numbers: [NaN, -0, Infinity, 2n ** 80n],
      missing: undefined,
      date: new Date(5),
      native: new Map([[1, new Set([/a/g])]]),
      bytes: new Uint8Array([1, 2]),
      holes: Object.assign([], { 3: 1 }),
    }
    expect(roundTrip(value)).toStrictEqual(value)
    expect(roundTrip(undefined)).toBe(undefined)
    expect(Object.getPrototypeOf(roundTrip(Object.create(null)))).toBe(null)
  })

  it('keeps a part that occurs twice as one', () => {
    const shared = Todo()
    const [first, second] = roundTrip([shared, shared])
    expect(first).toBe(second)
  })

  it('keeps the class of a Record, and the values that its constructor would replace', () => {
    class Note extends I.Record({ id: 0, length: 1 }) {
      constructor(values) {
        super({ ...values, id: Math.random() })
      }
    }
    const note = new Note({ length: 0 })
    const copy = roundTrip(note, { records: { Note } })
    expect(copy).toBeInstanceOf(Note)
    expect(copy.toObject()).toEqual(note.toObject())
  })

  it('reads a Record under its former name, and writes the first one', () => {
    const options = { records: { Task: Todo, Todo } }
    const task = deserialize(serialize(Todo({ title: 'a' }), { records }), options)
    expect(task).toEqual(Todo({ title: 'a' }))
    expect(serialize(task, options)).toContain('Task')
  })

  it('gives a Record the defaults of its new fields', () => {
    const Next = I.Record({ title: '', due: 'never' })
    const copy = deserialize(serialize(Todo({ title: 'a' }), { records }), {
      records: { Todo: Next },
    })
    expect(copy.toObject()).toEqual({ title: 'a', due: 'never' })
  })

  it('takes no data for a marker of its own', () => {
    const value = [['I', 1], { $record: 'Todo' }, { '@@__IMMUTABLE_ITERABLE__@@': true }]
    expect(JSON.stringify(roundTrip(value))).toBe(JSON.stringify(value))
    expect(I.isMap(roundTrip(I.Map({ $record: 'Todo' })))).toBe(true)
  })
})

describe('the text', () => {
  it('is safe inside a script', () => {
    const evil = '</script><!--\u2028\u2029'
    const value = [{ [evil]: evil }, I.Map([[evil, new RegExp(evil)]]), Todo()]
    const options = { records: { [evil]: Todo } }
    expect(serialize(value, options)).not.toMatch(/[<\u2028\u2029]/)
    expect(roundTrip(value, options)[0]).toEqual({ [evil]: evil })
  })

  it('survives UTF-8 with half a character in it', () => {
    const value = { ['😀'[1]]: `😀${'😀'[0]}\0` }
    expect(deserialize(Buffer.from(serialize(value)).toString())).toEqual(value)
  })

  it('may have a byte-order mark, white space around it, and indentation', () => {
    const text = JSON.stringify(JSON.parse(serialize({ a: 1 })), null, 2).replaceAll('\n', '\r\n')
    expect(deserialize(`\uFEFF \r\n${text}\r\n\t`)).toEqual({ a: 1 })
  })
})

describe('serialize', () => {
  const cycle = { list: [] }
  cycle.list.push(cycle)

  it.each([
    ['a function', () => {}, 'a function'],
    ['a symbol', Symbol('s'), 'a symbol'],
    ['a class instance', new (class Socket {})(), 'Socket'],
    ['a promise', Promise.resolve(), 'Promise'],
    ['a Record without a name', I.Record({ size2: 1 })(), 'option records'],
    ['a subclass without a name', new (class extends Todo {})(), 'option records'],
    ['the key __proto__', JSON.parse('{"__proto__":1}'), '__proto__'],
    ['a symbol as key', { [Symbol('s')]: 1 }, 'symbol'],
    ['an endless Range', I.Range(0, Infinity), '50 million'],
    ['a cycle', cycle, 'contains itself'],
  ])('refuses %s with its path', (_, value, cause) => {
    const tree = I.Map({ a: [Todo({ title: value })] })
    expectBadData(() => serialize(tree, { records }), '["a", 0, "title"', cause)
  })

  it('takes 256 levels and refuses 257, also by way of a shared part', () => {
    expect(I.is(roundTrip(nest(256)), nest(256))).toBe(true)
    expectBadData(() => serialize(nest(257)), '256 levels')
    expectBadData(() => serialize(nest(100_000)), '256 levels')
    const shared = nest(200)
    expect(roundTrip([shared, nest(55, shared)])).toHaveLength(2)
    expectBadData(() => serialize([shared, nest(56, shared)]), '256 levels')
  })

  it.each([[{ record: {} }], [{ records: [Todo] }], [{ records: { Todo: Todo() } }], [null]])(
    'refuses the options %o',
    (options) => expect(thrownBy(() => serialize(1, options)).code).toBe('bad-option'),
  )
})

describe('deserialize', () => {
  const doubling = Array.from({ length: 100 }, (_, i) => `[${i + 1},${i + 1}]`)

  it.each([
    ['nothing', undefined, 'not a string'],
    ['empty text', ' ', 'empty'],
    ['text cut short', serialize({ a: 1 }).slice(0, -3), 'whole'],
    ['other JSON', '["a","b"]', 'no format number'],
    ['UTF-16 read as UTF-8', Buffer.from(`\uFEFF${serialize(1)}`, 'utf16le').toString(), 'UTF-16'],
    ['a later format', '{"format":2,"data":[1]}', 'format 2'],
    ['missing data', '{"format":1}', 'whole'],
    ['an unknown kind', wrap('[{"a":1},["I",2],[3],"Heap"]'), '["a"]: "Heap"'],
    ['a key without a value', wrap('[["I",1],[2,2],"Map"]'), 'no value'],
    ['an unknown Record', wrap('[["I",1],[2,3],"Record","Tood"]'), 'Did you mean "Todo"?'],
    ['an inherited name', wrap('[["I",1],[2,3],"Record","constructor"]'), 'lacks'],
    ['a cycle', wrap('[[0]]'), 'contains itself'],
    ['a prototype', wrap('[{"__proto__":1},{}]'), '__proto__'],
    ['a huge sparse array', wrap('[[-7,4000000000]]'), '50 million'],
    ['a huge sparse List', wrap('[["I",1],[-7,4000000000,0,2],"List"]'), 'gaps'],
    ['a tree that doubles at each level', wrap(`[${doubling},1]`), '50 million'],
    ['endless nesting', wrap(`[${Array.from({ length: 1e5 }, (_, i) => `[${i + 1}]`)},1]`), 'read'],
  ])('refuses %s', (_, text, cause) => expectBadData(() => deserialize(text, { records }), cause))
})
