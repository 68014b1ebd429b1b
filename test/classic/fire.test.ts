import { addActions, init, Tide } from 'tide-machine/classic'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { deferred, rejection, thrownBy, tick } from '../support/helpers'
import { tideWith } from './setUp'

function fired(modules, middleware?) {
  const tide = tideWith({ user: { name: 'Ada' }, n: 0 })
  init(tide, modules, middleware)
  return tide
}

const broken = new Error('broken')
const fail = () => {
  throw broken
}
const giveContext = (_, context) => context

describe('init', () => {
  test('adds tide.fire and the component prop fire, with or without modules', () => {
    const tide = new Tide()
    init(tide)
    expect(tide.fire).toBeTypeOf('function')
    expect(tide.getComponentProps()).toEqual({ fire: tide.fire })
  })

  test.each([[undefined], [{}], [Tide], [new Tide().store]])('throws for a non-Tide (%#)', (it) => {
    expect(() => init(it, {})).toThrow('The tide of init must be a Tide')
  })

  test('refuses bad modules, bad middleware and a second call, and changes nothing', async () => {
    const tide = new Tide()
    expect(() => init(tide, 'todo')).toThrow('must be an object, not "todo"')
    expect(() => init(tide, { todo: undefined })).toThrow('Module "todo"')
    expect(() => init(tide, {}, [undefined])).toThrow('an array of functions')
    init(tide, { m: { run: () => 1 } })
    expect(() => init(tide, { m: { run: () => 2 } })).toThrow('already has "fire"')
    expect(await tide.fire('m.run')).toBe(1)
  })
})

describe('a handler', () => {
  test('starts inside fire, whose promise gives its result', async () => {
    const { fire, store } = fired({ m: { put: (n, { set }) => (set('n', n), 'done') } })
    const promise = fire('m.put', 2)
    expect(store.get('n')).toBe(2)
    expect(promise).toBeInstanceOf(Promise)
    expect(await promise).toBe('done')
  })

  test("gets exactly the tide's get, a curried mutate and the Tide", async () => {
    const tide = fired({ m: { giveContext } })
    const context = await tide.fire('m.giveContext')
    const { get, set } = context
    expect(Object.keys(context)).toEqual(['get', 'set', 'tide'])
    expect(context.tide).toBe(tide)
    expect(get('user.name')).toBe('Ada')

    const mutate = vi.spyOn(tide, 'mutate')
    const setN = set('n')
    expect(mutate).not.toHaveBeenCalled()
    setN(1)
    set('n', 2, { immediate: true })
    expect(mutate.mock.calls).toEqual([
      ['n', 1],
      ['n', 2, { immediate: true }],
    ])
  })

  test('can still write after its call has failed', async () => {
    let later
    const tide = fired({ m: { run: async (_, { set }) => ((later = set('n')), fail()) } })
    expect(await rejection(tide.fire('m.run'))).toBe(broken)
    later(5)
    expect(tide.get('n')).toBe(5)
  })
})

describe('fire throws at once', () => {
  const handlers = { run: () => 1, fail, text: 'no function' }

  test.each([['m'], ['m.'], ['.run'], [''], [undefined], [5]])('for the name %o', (name) => {
    expect(thrownBy(() => fired({ m: handlers }).fire(name)).code).toBe('unknown-action')
  })

  test.each(['nope', 'constructor'])('for the unknown module %s', (name) => {
    const error = thrownBy(() => fired({}).fire(`${name}.run`))
    expect(error.message).toBe(`Can't find action object ${name}`)
  })

  test.each(['m.rnu', 'm.text', 'm.toString'])('for the unknown action %s', (name) => {
    expect(() => fired({ m: handlers }).fire(name)).toThrow(`Unknown action "${name}"`)
  })

  test("with a loaded handler's own error, and the next fire works", async () => {
    const tide = fired({ m: handlers })
    expect(thrownBy(() => tide.fire('m.fail'))).toBe(broken)
    expect(await tide.fire('m.run')).toBe(1)
  })

  test('and leaves no rejected promise behind', async () => {
    const unhandled = vi.fn()
    process.on('unhandledRejection', unhandled)
    onTestFinished(() => void process.off('unhandledRejection', unhandled))
    const tide = fired({ m: { ...handlers, nest: (_, { tide }) => tide.fire('m.fail') } })
    for (const name of ['m', 'no.run', 'm.no', 'm.fail', 'm.nest']) thrownBy(() => tide.fire(name))
    await tick()
    expect(unhandled).not.toHaveBeenCalled()
  })
})

describe('a lazy module', () => {
  test('is imported once, at first use, and its calls run in order', async () => {
    const [gate, order] = [deferred(), []]
    const load = vi.fn(() => gate.promise)
    const tide = fired({ lazy: load })
    expect(load).not.toHaveBeenCalled()
    const calls = [tide.fire('lazy.push', 1), tide.fire('lazy.push', 2)]
    gate.resolve({ push: (n) => order.push(n) })
    await Promise.all(calls)
    expect(order).toEqual([1, 2])
    expect(load).toHaveBeenCalledTimes(1)
  })

  test.each([
    ['a function', async () => ({ giveContext })],
    ['a default export', async () => ({ default: { giveContext } })],
    ['a promise', Promise.resolve({ giveContext })],
  ])('given as %s gets the classic context', async (_, lazy) => {
    const tide = fired({ lazy })
    expect((await tide.fire('lazy.giveContext')).tide).toBe(tide)
  })

  test('rejects until it is loaded, and throws from then on', async () => {
    const tide = fired({ lazy: async () => ({ fail }) })
    const errors = ['lazy.fail', 'lazy.nope'].map((name) => rejection(tide.fire(name)))
    expect(await Promise.all(errors)).toMatchObject([broken, { code: 'unknown-action' }])
    expect(thrownBy(() => tide.fire('lazy.fail'))).toBe(broken)
  })

  test('whose import fails is tried again by the next fire', async () => {
    const lazy = vi.fn(async () => ({ run: () => 1 })).mockRejectedValueOnce(broken)
    const tide = fired({ lazy })
    const error = await rejection(tide.fire('lazy.run'))
    expect(error).toMatchObject({ code: 'load-failed', cause: broken })
    expect(await tide.fire('lazy.run')).toBe(1)
  })
})

test('middleware wraps each invocation, lazy ones too, and the last listed is outermost', async () => {
  const handlers = { echo: (text) => text }
  const seen = []
  const tag = (mark) => (handler, name, module) => (text, context) => {
    seen.push([name, module === handlers, context.tide === tide])
    return handler(text + mark, context)
  }
  const tide = fired({ m: handlers, lazy: async () => handlers }, [tag('a'), tag('b')])
  expect([await tide.fire('m.echo', ''), await tide.fire('lazy.echo', '')]).toEqual(['ba', 'ba'])
  expect(seen).toEqual(['m', 'm', 'lazy', 'lazy'].map((name) => [`${name}.echo`, true, true]))
})

describe('addActions', () => {
  const version = (n) => ({ version: () => n, giveContext })

  test('adds and replaces modules for every tide set up by init', async () => {
    const tides = [fired({ shared: version(0) }), fired({})]
    const versions = () => Promise.all(tides.map((tide) => tide.fire('shared.version')))
    addActions({ shared: version(1) })
    expect(await versions()).toEqual([1, 1])
    addActions({ shared: async () => version(2) })
    expect(await versions()).toEqual([2, 2])
    for (const tide of tides) expect((await tide.fire('shared.giveContext')).tide).toBe(tide)
  })

  test('reaches a tide that is set up later, unless that has its own module of the name', async () => {
    addActions({ early: version(1) })
    expect(await fired({ early: version(2) }).fire('early.version')).toBe(2)
    expect(await fired({}).fire('early.version')).toBe(1)
  })

  test('what init was given stays with that one tide', () => {
    const [earlier] = [fired({}), fired({ own: version(1) })]
    for (const tide of [earlier, fired({})]) {
      expect(() => tide.fire('own.version')).toThrow("Can't find action object own")
    }
  })

  test.each([[undefined], [null], ['todo'], [[]], [() => {}]])('throws for %o', (modules) => {
    expect(() => addActions(modules)).toThrow('The modules of addActions must be an object')
  })

  test('adds nothing if one module is bad', () => {
    expect(() => addActions({ good: version(1), bad: 5 })).toThrow('Module "bad"')
    expect(() => addActions({ good: version(1), 'a.b': {} })).toThrow('without dots')
    expect(() => fired({}).fire('good.version')).toThrow("Can't find action object good")
  })

  test('keeps no tide alive, and still reaches one of which only the store is kept', async () => {
    const dropped = new WeakRef(fired({}))
    const { store } = fired({})
    // The timers of earlier writes, and the WeakRef's own hold, end with the turn.
    await new Promise((resolve) => setTimeout(resolve, 5))
    globalThis.gc()
    expect(dropped.deref()).toBe(undefined)
    addActions({ late: version(3) })
    expect(await store.fire('late.version')).toBe(3)
  })
})
