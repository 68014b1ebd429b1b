import { fromJS, List } from 'immutable'
import { Actions, initActions, logging, Tide } from 'tide-machine/classic'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { tideWith } from './setUp'

let lines
beforeEach(() => {
  lines = []
  for (const method of ['log', 'group', 'groupEnd']) {
    vi.spyOn(console, method).mockImplementation((...args) => lines.push([method, ...args]))
  }
})

/** The lines without their styling. */
const plainLines = () =>
  lines.map(([method, first, ...rest]) =>
    first?.startsWith('%c') ? [first.slice(2), ...rest.slice(1)] : [method, first],
  )

class Todo extends Actions {
  constructor(tide) {
    super(tide)
    this.bound = this.bound.bind(this)
  }
  arrow = () => 'arrow'
  get size() {
    throw new Error('A getter is no method')
  }
  add(...titles) {
    console.log('inside')
    this.mutate('todos', (todos) => todos.concat(titles))
    return titles.length
  }
  self() {
    return this
  }
  bound() {
    return this
  }
}

function logged(options) {
  const tide = tideWith({ todos: [] })
  initActions(tide, { todo: Todo })
  logging(tide, options)
  return tide.actions.todo
}

describe('actions', () => {
  test("a call of a class's own method is logged first, and inherited ones are not", () => {
    expect(logged({ actions: true }).add('a', 'b')).toBe(2)
    expect(lines).toEqual([
      ['log', '%cAction performed', 'font-weight: bold;', 'todo.add', 'a', 'b'],
      ['log', 'inside'],
    ])
  })

  test('this is unchanged, also in a detached call', () => {
    const todo = logged({ actions: true })
    const { self, bound, arrow } = todo
    expect(todo.self()).toBe(todo)
    expect(self()).toBe(undefined)
    expect(bound()).toBe(todo)
    expect(arrow()).toBe('arrow')
    expect(lines.map((line) => line[3]).join()).toBe('todo.self,todo.self,todo.bound,todo.arrow')
  })

  test('another tide with the same class stays quiet', () => {
    logged({ actions: true })
    logged({}).self()
    expect(lines).toEqual([])
  })

  test('needs a tide with action classes', () => {
    expect(() => logging(new Tide(), { actions: true })).toThrow('Call initActions first')
    expect(() => logging(undefined, { state: true })).toThrow('must be a Tide')
  })
})

describe('state', () => {
  test('is a state middleware, added with addMiddleware', () => {
    const tide = new Tide()
    const addMiddleware = vi.spyOn(tide, 'addMiddleware')
    logging(tide, { state: true })
    expect(addMiddleware).toHaveBeenCalledExactlyOnceWith(expect.any(Function))
  })

  test('a write is one group: the state before, the changes and the state after', () => {
    const before = { gone: 1, 'a/b~': { n: 1 }, list: [] }
    const after = { 'a/b~': { n: 2 }, list: [{ id: 1 }] }
    const tide = tideWith(before)
    logging(tide, { state: true })
    tide.setState(fromJS(after))
    expect(plainLines()).toStrictEqual([
      ['group', 'State mutation'],
      ['Before', before],
      ['remove', '/gone', 1],
      ['replace', '/a~1b~0/n', 2],
      ['add', '/list/0', { id: 1 }],
      ['After', after],
      ['groupEnd', undefined],
    ])
  })

  test('says when nothing changed, as after a refusal by other middleware', () => {
    const tide = tideWith({ n: 1 }, { middleware: [() => (oldState) => oldState] })
    logging(tide, { state: true })
    tide.mutate('n', 2)
    expect(plainLines().slice(2, 4)).toEqual([['Nothing changed'], ['After', { n: 1 }]])
  })

  test('copes with any state: null, a string, collections in plain objects, a cycle', () => {
    const tide = new Tide()
    logging(tide, { state: true })
    tide.setState('text')
    expect(plainLines()[2]).toEqual(['replace', '', 'text'])
    tide.setState({ list: List([1]) })
    expect(plainLines().at(-2)).toStrictEqual(['After', { list: [1] }])
    const cycle = {}
    cycle.self = cycle
    tide.setState(cycle)
    expect(tide.state).toBe(cycle)
  })
})

test('without options, both are logged', () => {
  logged().add('a')
  const firsts = plainLines().map(([first]) => first)
  expect(firsts).toEqual(expect.arrayContaining(['Action performed', 'group']))
})
