// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { is, List, Map } from 'immutable'
import { memo, useEffect, useLayoutEffect } from 'react'
import { derive } from 'tide-machine'
import { expect, test, vi } from 'vitest'
import { Boundary, renderStrictly, watchConsole, withHooks } from '../support/react'

watchConsole()

test('a write renders only the components whose value it changes', () => {
  const { tide, useValue, useTide } = withHooks({ state: { rows: Map({ a: 1, b: 2 }), other: 0 } })
  const renders = []
  function Row({ id }) {
    renders.push(id)
    return useValue(['rows', id])
  }
  function Still() {
    renders.push(useTide() === tide && 'still')
  }
  const { container } = render([<Row key="a" id="a" />, <Row key="b" id="b" />, <Still key="s" />])
  expect(renders.splice(0)).toEqual(['a', 'b', 'still'])

  act(() => tide.set('rows.b', 3))
  act(() => tide.set('other', 1))
  act(() => tide.set('rows', (rows) => rows.set('c', 4)))
  expect(renders).toEqual(['b'])
  expect(container.textContent).toBe('13')
})

test('an inline selector may build fresh objects, and reruns only for what it read', () => {
  const { tide, useValue } = withHooks({ state: { a: 1, b: 2, other: 0 } })
  const renders = vi.fn()
  function Sum() {
    const { sum } = useValue((get) => ({ sum: get('a') + get('b') }))
    renders()
    return sum
  }
  const { container } = render(<Sum />)
  act(() => tide.set('other', 1))
  expect(renders).toHaveBeenCalledTimes(1)
  act(() => tide.set('b', 5))
  expect(renders).toHaveBeenCalledTimes(2)
  expect(container.textContent).toBe('6')
})

test.each([
  ['path', (id) => ['rows', id]],
  ['dotted path', (id) => `rows.${id}`],
  ['selector', (id) => (get) => get(['rows', id])],
])('a %s follows the props that it is made from', (_, target) => {
  const { tide, useValue } = withHooks({ state: { rows: { a: 'A', b: 'B' } } })
  const Row = ({ id }) => useValue(target(id))
  const { container, rerender } = renderStrictly(<Row id="a" />)
  rerender(<Row id="b" />)
  expect(container.textContent).toBe('B')
  act(() => tide.set('rows.a', 'A2'))
  act(() => tide.set('rows.b', 'B2'))
  expect(container.textContent).toBe('B2')
})

test('isEqual keeps the earlier value, also across renders of the parent', () => {
  const { tide, useValue } = withHooks({ state: { rows: Map({ a: 1 }) } })
  const seen = []
  function Keys() {
    seen.push(useValue((get) => get('rows').keySeq().toList(), is))
  }
  const { rerender } = render(<Keys />)
  act(() => tide.set('rows.a', 2))
  expect(seen).toHaveLength(1)
  rerender(<Keys />)
  expect(seen[1]).toBe(seen[0])
  act(() => tide.set('rows.b', 2))
  expect(seen[2]).toEqual(List(['a', 'b']))
})

test('readers of a derived value share one computation', () => {
  const { tide, useValue } = withHooks({ state: { n: 1 } })
  const compute = vi.fn((get) => get('n') * 2)
  const double = derive(compute)
  const Reader = () => useValue(double)
  const { container } = renderStrictly([1, 2, 3].map((key) => <Reader key={key} />))
  act(() => tide.set('n', 2))
  expect(container.textContent).toBe('444')
  expect(compute).toHaveBeenCalledTimes(2)
})

test('the row of a deleted entry unmounts without throwing or logging', () => {
  const { tide, errors, useValue, wrap } = withHooks({
    state: { rows: Map({ a: { title: 'A' }, b: { title: 'B' } }) },
  })
  const BySelector = memo(function BySelector({ id }) {
    return useValue((get) => get(['rows', id]).title)
  })
  const ByPath = memo(function ByPath({ id }) {
    return useValue(['rows', id]).title
  })
  const ByMapper = wrap(
    ({ title }) => title,
    { title: ({ id }) => ['rows', id] },
    { title: (row) => row.title },
  )
  const Rows = ({ Row }) => [...useValue('rows').keys()].map((id) => <Row key={id} id={id} />)
  const { container } = renderStrictly(
    [BySelector, ByPath, ByMapper].map((Row, key) => <Rows key={key} Row={Row} />),
  )
  act(() => tide.remove('rows.a'))
  expect(container.textContent).toBe('BBB')
  expect(errors).toEqual([])
})

test.each([useEffect, useLayoutEffect])(
  'a write made while mounting is shown',
  (useMountEffect) => {
    const { tide, useValue } = withHooks({ state: { n: 0 } })
    const Writer = () => useMountEffect(() => tide.set('n', 1), [])
    const App = () => [<Writer key="writer" />, useValue((get) => get('n'))]
    expect(renderStrictly(<App />).container.textContent).toBe('1')
  },
)

test('an unmounted component is no longer asked', () => {
  const { tide, useValue } = withHooks({ state: { n: 0 } })
  const selector = vi.fn((get) => get('n'))
  const Reader = () => useValue(selector)
  renderStrictly(<Reader />).unmount()
  selector.mockClear()
  tide.set('n', 1)
  expect(selector).not.toHaveBeenCalled()
})

test('what a selector throws reaches an error boundary, and other readers go on', () => {
  const { tide, useValue } = withHooks({ state: { user: { name: 'Ada' } } })
  const Name = () => useValue((get) => get('user').name)
  const Kind = () => String(useValue('user'))
  const { container } = renderStrictly(
    <>
      <Kind />
      <Boundary>
        <Name />
      </Boundary>
    </>,
  )
  act(() => tide.set('user', null))
  expect(container.textContent).toMatch(/^nullCannot read/)
})
