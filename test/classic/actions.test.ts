import { Map } from 'immutable'
import { Actions, initActions, Tide } from 'tide-machine/classic'
import { describe, expect, test, vi } from 'vitest'
import { tideWith } from './setUp'

function instanceOf(Class, data = { a: { b: { n: 1 } }, top: 1 }) {
  const tide = tideWith(data)
  initActions(tide, { it: Class })
  return tide.actions.it
}

class AsField extends Actions {
  namespace = ['a', 'b']
}
class OnPrototype extends Actions {}
OnPrototype.prototype.namespace = ['a', 'b']
class AsGetter extends Actions {
  get namespace() {
    return ['a', 'b']
  }
}
class AfterSuper extends Actions {
  constructor(tide) {
    super(tide)
    this.namespace = ['a', 'b']
  }
}

describe('initActions', () => {
  test('builds each class with the tide, and adds actions, getActions and a component prop', () => {
    const tide = new Tide()
    initActions(tide, { one: AsField, two: Actions })
    const { one, two } = tide.actions
    expect(one).toBeInstanceOf(AsField)
    expect(one.tide).toBe(tide)
    expect(tide.getActions('two')).toBe(two)
    expect(tide.getActions('three')).toBe(undefined)
    expect(tide.getActions()).toBe(tide.actions)
    expect(tide.getComponentProps().actions).toBe(tide.actions)
    expect(one.getActions('two')).toBe(two)
    expect(one.getActions()).toBe(tide.actions)
  })

  test('a constructor reaches the instances built before it', () => {
    class Second extends Actions {
      first = this.getActions('first')
    }
    const tide = new Tide()
    initActions(tide, { first: AsField, second: Second })
    expect(tide.actions.second.first).toBeInstanceOf(AsField)
  })

  test('refuses bad arguments and a second call, and changes nothing', () => {
    const tide = new Tide()
    expect(() => initActions({}, {})).toThrow('must be a Tide')
    expect(() => initActions(tide)).toThrow('an object of action classes')
    expect(() => initActions(tide, { todo: undefined })).toThrow('The action class "todo"')
    initActions(tide, { one: Actions })
    expect(() => initActions(tide, { two: Actions })).toThrow('already has "actions"')
    expect(Object.keys(tide.actions)).toEqual(['one'])
  })
})

describe.each([AsField, OnPrototype, AsGetter, AfterSuper])('a namespace set $name', (Class) => {
  test('is where the five plain methods work', () => {
    const actions = instanceOf(Class)
    expect(actions.getState()).toEqual(Map({ n: 1 }))
    actions.setState(Map({ n: 2 }))
    actions.updateState((state) => state.set('deep', Map({ m: state.get('n') })))
    actions.mutate('deep.m', (m) => m + 1)
    actions.mutate(['n'], 4)
    expect([actions.get('deep.m'), actions.get(['n'])]).toEqual([3, 4])
    expect(actions.tide.state.toJS()).toEqual({ a: { b: { n: 4, deep: { m: 3 } } }, top: 1 })
  })
})

test('the namespace is [] by default, and the state may then be any value', () => {
  const actions = new Actions(new Tide())
  expect(actions.namespace).toEqual([])
  expect(actions.getState()).toBe(null)
  actions.setState('a')
  actions.updateState((text) => `${text}b`)
  expect(actions.tide.state).toBe('ab')
})

test('the global methods work from the root', () => {
  const actions = instanceOf(AsField)
  actions.setGlobalState(Map({ top: 2 }))
  actions.updateGlobalState((state) => state.set('other', 3))
  actions.mutateGlobal('top', (top) => top * 10)
  expect(actions.getGlobal('top')).toBe(20)
  expect(actions.getGlobalState()).toEqual(Map({ top: 20, other: 3 }))
})

test('every writer passes on its options', () => {
  const actions = instanceOf(AsField)
  const emitChange = vi.spyOn(actions.tide, 'emitChange')
  const options = { immediate: true }
  actions.setState(Map(), options)
  actions.updateState((state) => state, options)
  actions.mutate('n', 1, options)
  actions.setGlobalState(Map(), options)
  actions.updateGlobalState((state) => state, options)
  actions.mutateGlobal('n', 1, options)
  expect(emitChange.mock.calls).toEqual(Array(6).fill([options]))
})

test('methods are ordinary, synchronous and unbound', () => {
  class Counter extends Actions {
    add(n) {
      this.mutate('top', (top) => top + n)
      return this.get('top')
    }
    self() {
      return this
    }
  }
  const counter = instanceOf(Counter)
  const { self } = counter
  expect(counter.add(2)).toBe(3)
  expect(counter.add).toBe(Counter.prototype.add)
  expect(self()).toBe(undefined)
  expect(() => counter.add(1n)).toThrow(TypeError)
})

test('a namespace that is no array, or a missing path, is refused before anything is written', () => {
  const actions = instanceOf(AsField)
  const { state } = actions.tide
  expect(() => actions.mutate(undefined, 1)).toThrow('undefined is no path')
  expect(() => actions.updateState(Map())).toThrow('must be a function')
  actions.namespace = 'cart'
  expect(() => actions.setState(1)).toThrow('must be an array, not "cart"')
  expect(actions.tide.state).toBe(state)
})

test.each([
  ['getState', 'get'],
  ['updateState', 'getState'],
  ['updateState', 'setState'],
  ['setState', 'getGlobalState'],
  ['setState', 'setGlobalState'],
  ['updateGlobalState', 'getGlobalState'],
  ['updateGlobalState', 'setGlobalState'],
])("%s goes through the class's own %s", (method, replaced) => {
  const [plain, actions] = [instanceOf(AsField), instanceOf(AsField)]
  const spy = vi.spyOn(actions, replaced)
  const argument = method.startsWith('update') ? (state) => state.set('m', 2) : Map({ m: 2 })
  expect(actions[method](argument)).toEqual(plain[method](argument))
  expect(spy).toHaveBeenCalledTimes(1)
  expect(actions.tide.state).toEqual(plain.tide.state)
})
