// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { Component, createRef, forwardRef } from 'react'
import { expect, test, vi } from 'vitest'
import { thrownBy } from '../support/helpers'
import { renderStrictly, watchConsole, withHooks } from '../support/react'

watchConsole()

const state = { title: 'Hello', chosen: 'a', rows: { a: 1, b: 2 }, other: 0 }

function spyOnProps(bindings, mappers?) {
  const store = withHooks({ state })
  const seen = []
  return { ...store, seen, Bound: store.wrap((props) => void seen.push(props), bindings, mappers) }
}

test('binds dotted paths, arrays, true and functions, and adds the store', () => {
  const { tide, seen, Bound } = spyOnProps({
    dotted: 'rows.a',
    array: ['rows', 'b'],
    title: true,
    byProp: ({ id }) => ['rows', id],
    byState: (_, get) => ['rows', get('chosen')],
  })
  renderStrictly(<Bound id="b" />)
  expect(seen.at(-1)).toEqual({
    tide,
    id: 'b',
    dotted: 1,
    array: 2,
    title: 'Hello',
    byProp: 2,
    byState: 1,
  })
  act(() => tide.set('chosen', 'b'))
  expect(seen.at(-1).byState).toBe(2)
})

test('own props win, and undefined values are left out', () => {
  const { tide, seen, Bound } = spyOnProps({ title: true, missing: 'rows.z' })
  const { rerender } = render(<Bound title="Mine" />)
  act(() => tide.set('title', 'Changed'))
  expect(seen).toStrictEqual([{ tide, title: 'Mine' }])
  rerender(<Bound title={undefined} />)
  expect(seen.at(-1)).toStrictEqual({ tide, title: 'Changed' })
})

test('renders for neither equal props nor other paths', () => {
  const { tide, seen, Bound } = spyOnProps({ row: ({ id }) => ['rows', id] })
  const { rerender } = render(<Bound id="a" />)
  rerender(<Bound id="a" />)
  act(() => tide.set('rows.b', 5))
  expect(seen).toHaveLength(1)
  rerender(<Bound id="b" />)
  expect(seen.map(({ row }) => row)).toEqual([1, 5])
})

test('a mapper runs only for a new value, so it may build fresh objects', () => {
  const mapper = vi.fn((rows) => Object.keys(rows))
  const { tide, seen, Bound } = spyOnProps({ rows: true, title: true }, { rows: mapper })
  render(<Bound />)
  act(() => tide.set('title', 'Changed'))
  expect(seen[1].rows).toBe(seen[0].rows)
  act(() => tide.set('rows.c', 3))
  expect(seen[2].rows).toEqual(['a', 'b', 'c'])
  expect(mapper).toHaveBeenCalledTimes(2)
})

test('forwards refs to a class and to a function', () => {
  const { wrap } = withHooks({ state })
  class Title extends Component {
    render = () => this.props.title
  }
  const Field = forwardRef(({ title }, ref) => <input ref={ref} value={title} readOnly />)
  const [BoundTitle, BoundField] = [Title, Field].map((inner) => wrap(inner, { title: true }))
  const [instance, input] = [createRef(), createRef()]
  renderStrictly([<BoundTitle key="a" ref={instance} />, <BoundField key="b" ref={input} />])
  expect(instance.current).toBeInstanceOf(Title)
  expect(input.current.value).toBe('Hello')
  expect(BoundTitle.type.displayName).toBe('wrap(Title)')
})

test.each([
  [[undefined], 'The component of wrap'],
  [[() => null, { title: 5 }], 'The binding title'],
  [[() => null, { title: true }, { title: 'upper' }], 'The mapper title'],
  [[() => null, { title: true }, { tilte: String }], 'The mapper tilte'],
])('refuses %j at once', (args, place) => {
  const { wrap } = withHooks({ state })
  expect(thrownBy(() => wrap(...args))).toMatchObject({
    code: 'bad-option',
    message: expect.stringContaining(place),
  })
})
