// @vitest-environment jsdom
import { act } from 'react'
import { Component, wrap } from 'tide-machine/classic'
import { expect, test, vi } from 'vitest'
import { recorder, show } from './screen'
import { tideWith } from './setUp'

/** Shows a wrapped recorder below a Component that has the tide. */
function wrapped(options?, mappers?, own = {}) {
  const tide = tideWith({ a: 1, list: [1, 2] })
  const { renders, Child } = recorder()
  const Wrapped = wrap(Child, options, mappers)
  const element = (props) => <Component tide={tide}>{() => <Wrapped {...props} />}</Component>
  const { update } = show(element(own))
  return { tide, renders, update: (props) => update(element(props)) }
}

test('renders Inner with its bound values, its own props and tide, and follows the state', () => {
  const { tide, renders } = wrapped({ a: true, impure: false }, {}, { children: 'own' })
  act(() => tide.mutate('a', 2))
  const tideProp = { keyPaths: { a: ['a'] }, options: {} }
  expect(renders).toStrictEqual([1, 2].map((a) => ({ a, children: 'own', tide: tideProp })))
})

test('needs no bindings', () => {
  expect(wrapped().renders).toStrictEqual([{ tide: { keyPaths: {}, options: {} } }])
})

test('takes a tide and tideOptions, and hands them to the components inside', () => {
  const { renders, Child } = recorder()
  const Inner = wrap(Child, { a: true })
  const Root = wrap(() => <Inner />, { tide: tideWith({ a: 'own' }), tideOptions: { id: 1 } })
  show(<Root />)
  expect(renders).toMatchObject([{ a: 'own', tide: { options: { id: 1 } } }])
})

test('skips a render for shallowly equal props', () => {
  const { renders, update } = wrapped({ a: true }, {}, { id: 1 })
  update({ id: 1 })
  update({ id: 2 })
  expect(renders.map(({ id }) => id)).toEqual([1, 2])
})

test('renders with each parent render if impure', () => {
  const { renders, update } = wrapped({ impure: true }, {}, { id: 1 })
  update({ id: 1 })
  expect(renders).toHaveLength(2)
  expect(renders[1].tide.keyPaths).toEqual({})
})

test('a mapper transforms its bound value, a missing one too, and no other prop', () => {
  const mappers = {
    size: (list) => list.size,
    fallback: (value = 'none') => value,
    a: () => undefined,
    id: () => 'mapped',
  }
  const { tide, renders } = wrapped({ size: 'list', fallback: true, a: true }, mappers, { id: 1 })
  act(() => tide.mutate('list', (list) => list.push(3)))
  expect(renders.map(({ size }) => size)).toEqual([2, 3])
  expect(renders[1]).toStrictEqual({ size: 3, fallback: 'none', id: 1, tide: expect.anything() })
})

test("the wrapper's own props win, unmapped", () => {
  const mapper = vi.fn()
  const { renders } = wrapped({ a: true, list: true }, { a: mapper }, { a: 'own', list: null })
  expect(renders).toMatchObject([{ a: 'own', list: null }])
  expect(mapper).not.toHaveBeenCalled()
})

test('defaultProps set on the wrapper apply', () => {
  const Wrapped = wrap(({ label }) => label, { tide: tideWith({}) })
  Wrapped.defaultProps = { label: 'Default' }
  expect(show(<Wrapped />).container.textContent).toBe('Default')
})

test('a mapper that is no function throws, as do other bad arguments', () => {
  const { Child } = recorder()
  expect(() => wrap(Child, { a: true }, { a: 'size' })).toThrow('The mapper "a" must be a function')
  expect(() => wrap(Child, { a: false })).toThrow('The binding "a"')
  expect(() => wrap(Child, 'a')).toThrow('The bindings of wrap')
  expect(() => wrap(Child, {}, () => {})).toThrow('The mappers of wrap')
  expect(() => wrap(undefined)).toThrow('The component of wrap')
})

test('a mapper runs for tide and for a name that is not bound, unless an own prop wins', () => {
  const mappers = { tide: ({ keyPaths }) => keyPaths, label: (none) => `${none}`, id: () => 2 }
  const { renders } = wrapped({ a: true }, mappers, { id: 1 })
  expect(renders).toStrictEqual([{ a: 1, tide: { a: ['a'] }, label: 'undefined', id: 1 }])
})

test('a binding function may return true, for its own name', () => {
  expect(wrapped({ a: () => true }).renders).toMatchObject([
    { a: 1, tide: { keyPaths: { a: ['a'] } } },
  ])
})
