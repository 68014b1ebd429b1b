// @vitest-environment jsdom
import { List, Map } from 'immutable'
import { act, PureComponent, StrictMode } from 'react'
import { renderToString } from 'react-dom/server'
import { Component, wrap } from 'tide-machine/classic'
import { createHooks } from 'tide-machine/react'
import { describe, expect, test, vi } from 'vitest'
import { outsideReact, recorder, ROOTS, show } from './screen'
import { tideWith } from './setUp'

const data = { a: 1, b: 2, pick: 'a', deep: { list: ['x', 'y'] }, none: null }

/** Shows one Component with these props. */
function bound(props, tide = tideWith(data)) {
  const { renders, Child } = recorder()
  const element = (next) => <Component tide={tide} {...next} children={Child} />
  const { update } = show(element(props))
  return { tide, renders, update: (next) => update(element(next)) }
}

describe('context', () => {
  function innerProps(outer, inner) {
    const { renders, Child } = recorder()
    show(<Component {...outer}>{() => <Component a {...inner} children={Child} />}</Component>)
    return renders[0]
  }

  test('carries tide and tideOptions to nested components', () => {
    const tideOptions = { locale: 'sv' }
    const props = innerProps({ tide: tideWith(data), tideOptions })
    expect(props.a).toBe(1)
    expect(props.tide.options).toBe(tideOptions)
  })

  test("gives way to a component's own tide and tideOptions", () => {
    const props = innerProps(
      { tide: tideWith(data), tideOptions: { outer: true } },
      { tide: tideWith({ a: 'own' }), tideOptions: { inner: true } },
    )
    expect([props.a, props.tide.options]).toEqual(['own', { inner: true }])
  })

  test('wins over a tide prop that is no Tide', () => {
    expect(innerProps({ tide: tideWith(data) }, { tide: { keyPaths: {} } }).a).toBe(1)
  })
})

describe('the child function', () => {
  test('gets each kind of binding, and exactly keyPaths, options and the component props', () => {
    const tide = tideWith(data)
    tide.addComponentProp('api', 'the api')
    const tideOptions = { index: 1 }
    const find = vi.fn((_, { index }) => `deep.list.${index}`)
    const props = { tideOptions, array: ['deep', 'list', 0], dotted: 'deep.list.1', b: true, find }
    const keyPaths = {
      array: ['deep', 'list', 0],
      dotted: ['deep', 'list', '1'],
      b: ['b'],
      find: ['deep', 'list', '1'],
    }
    const tideProp = { keyPaths, options: tideOptions, api: 'the api' }
    expect(bound(props, tide).renders).toStrictEqual([
      { array: 'x', dotted: 'y', b: 2, find: 'y', tide: tideProp },
    ])
    expect(find).toHaveBeenCalledWith(tide.state, tideOptions)
  })

  test('gets null but not undefined, and {} as the default options', () => {
    expect(bound({ none: true, missing: true, unset: undefined }).renders).toStrictEqual([
      { none: null, tide: { keyPaths: { none: ['none'], missing: ['missing'] }, options: {} } },
    ])
  })

  test('renders on a server', () => {
    const element = <Component tide={tideWith(data)} b children={({ b }) => <p>{b}</p>} />
    expect(renderToString(element)).toBe('<p>2</p>')
  })

  test.each([
    [{ tide: undefined }, 'This component has no tide'],
    [{ children: <p /> }, 'The child of Component must be a function'],
    [{ a: 5 }, 'The binding "a" must be a path, true or a function, not 5'],
    [{ a: () => null }, 'What the binding "a" returns must be a path, not null'],
  ])('bad props are refused (%#)', (props, message) => {
    const element = <Component tide={tideWith(data)} children={() => null} {...props} />
    expect(() => renderToString(element)).toThrow(message)
  })
})

describe('it renders again', () => {
  test('when a bound value changes, and not for another', () => {
    const { tide, renders } = bound({ a: true, late: true })
    act(() => tide.mutate('b', 3))
    act(() => tide.mutate('a', 5))
    act(() => tide.store.set('late', 'here'))
    act(() => tide.setState(Map({ a: 5 })))
    expect(renders.map(({ a, late }) => `${a} ${late}`)).toEqual([
      '1 undefined',
      '5 undefined',
      '5 here',
      '5 undefined',
    ])
    expect(renders[3].tide).toBe(renders[0].tide)
  })

  test("when a function's path moves, and follows it there", () => {
    const { tide, renders } = bound({ value: (state) => [state.get('pick')] })
    act(() => tide.mutate('b', 3))
    act(() => tide.mutate('pick', 'b'))
    act(() => tide.mutate('a', 4))
    act(() => tide.mutate('b', 4))
    expect(renders.map(({ value }) => value)).toEqual([1, 3, 4])
    // The value is the same there, but a write through the old `keyPaths` would go astray.
    act(() => tide.mutate('pick', 'a'))
    expect(renders.at(-1).tide.keyPaths).toEqual({ value: ['a'] })
  })

  test('when its parent renders', () => {
    const { renders, update } = bound({ a: true })
    update({ a: true })
    expect(renders).toHaveLength(2)
  })

  test('with the new value, never a stale one, when a binding prop changes', () => {
    const { tide, renders, update } = bound({ value: 'a' })
    update({ value: 'b' })
    act(() => tide.mutate('a', 5))
    act(() => tide.mutate('b', 6))
    update({ value: 'b', tide: tideWith({ b: 'other' }) })
    expect(renders.map(({ value }) => value)).toEqual([1, 2, 6, 'other'])
  })

  test('for paths that only Immutable knows: an index from the end, a key that is a List', () => {
    const tide = tideWith(data)
    const last = bound({ last: ['deep', 'list', -1] }, tide).renders
    const cell = bound({ cell: ['deep', List([1, 2])] }, tide).renders
    act(() => tide.mutate('deep.list.1', 'z'))
    act(() => tide.mutate(['deep', List([1, 2])], 'full'))
    expect(last.map((props) => props.last)).toEqual(['y', 'z'])
    expect(cell.map((props) => props.cell)).toEqual([undefined, 'full'])
  })

  test('for the length of a plain array', () => {
    const { tide, renders } = bound({ count: 'list.length' }, tideWith(Map({ list: [1] })))
    act(() => tide.mutate('list', [1, 2]))
    act(() => tide.mutate('list.2', 3))
    expect(renders.map(({ count }) => count)).toEqual([1, 2, 3])
  })
})

test("a write does not read other rows' values, nor those of an unmounted component", () => {
  const reads = vi.fn()
  const row = () => Object.defineProperty({}, 'title', { get: reads, enumerable: true })
  const tide = tideWith({})
  tide.state = { rows: [{ title: '' }, row(), row()] }
  const { update } = show(
    [0, 1, 2].map((n) => (
      <Component key={n} tide={tide} title={['rows', n, 'title']} children={() => null} />
    )),
  )
  reads.mockClear()
  act(() => tide.mutate('rows.0.title', 'changed'))
  update(null)
  act(() => tide.mutate('rows.1', row()))
  expect(reads).not.toHaveBeenCalled()
})

test('hooks and classic components share one state', () => {
  const tide = tideWith(data)
  const { useValue } = createHooks(tide.store)
  const Modern = () => useValue('a')
  const { container } = show(
    <StrictMode>
      <Modern /> <Component tide={tide} a children={({ a }) => a} />
    </StrictMode>,
  )
  act(() => tide.mutate('a', 7))
  expect(container.textContent).toBe('7 7')
})

describe.each(ROOTS)('under %s', (kind) => {
  test('the parent goes first: a deleted row unmounts without rendering', async () => {
    const tide = tideWith({ rows: { a: { title: 'A' }, b: { title: 'B' } }, ids: ['a', 'b'] })
    const titles = []
    const Row = wrap(({ id }) => (
      <Component row={['rows', id]}>
        {({ row }) => (titles.push(row?.get('title')), row?.get('title'))}
      </Component>
    ))
    const list = ({ ids }) => ids.toArray().map((id) => <Row key={id} id={id} />)
    const { container } = show(<Component tide={tide} ids children={list} />, kind)
    await outsideReact(() =>
      tide.updateState((state) => state.removeIn(['rows', 'b']).set('ids', List(['a']))),
    )
    await outsideReact(() => tide.mutate('rows.a.title', 'C'))
    expect(container.textContent).toBe('C')
    expect(titles).toEqual(['A', 'B', 'C'])
  })

  test('an input keeps its caret, though the write is not immediate', async () => {
    const tide = tideWith({ text: 'ac' })
    const field = ({ text }) => (
      <input value={text} onChange={(event) => tide.mutate('text', event.target.value)} />
    )
    const input = show(<Component tide={tide} text children={field} />, kind).container.firstChild
    await outsideReact(() => {
      // Past React's own setter, as typing is.
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, 'abc')
      input.setSelectionRange(2, 2)
      input.dispatchEvent(new Event('input', { bubbles: true }))
    })
    expect([tide.get('text'), input.value, input.selectionStart]).toEqual(['abc', 'abc', 2])
  })

  test('writes made as a component mounts are shown, without a warning', () => {
    const tide = tideWith({ a: 0, b: 0 })
    class Loader extends PureComponent {
      UNSAFE_componentWillMount = () => tide.mutate('a', 1)
      componentDidMount = () => tide.mutate('b', 2)
      render = () => null
    }
    const page = (more) => (
      <Component tide={tide} a b>
        {({ a, b }) => [`${a} ${b}`, more && <Loader key="loader" />]}
      </Component>
    )
    const { container, update } = show(page(false), kind)
    update(page(true))
    expect(container.textContent).toBe('1 2')
  })
})
