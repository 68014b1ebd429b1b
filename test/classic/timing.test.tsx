// @vitest-environment jsdom
import { fromJS, Map } from 'immutable'
import { act, useLayoutEffect, useState, version } from 'react'
import { Component, init, wrap } from 'tide-machine/classic'
import { createHooks } from 'tide-machine/react'
import { describe, expect, test, vi } from 'vitest'
import { asInBrowser, ROOTS, show } from './screen'
import { tideWith } from './setUp'

/** Shows the bound values as text, and keeps each text that was rendered. */
function watched(data, bindings, kind?) {
  const tide = tideWith(data)
  const texts = []
  function child({ tide: _, ...values }) {
    texts.push(Object.values(values).join())
    return texts.at(-1)
  }
  return { tide, texts, ...show(<Component tide={tide} {...bindings} children={child} />, kind) }
}

describe.each(ROOTS)('under %s', (kind) => {
  test.each([
    ['mutate', (tide, key) => tide.mutate(key, 1)],
    ['fire', (tide, key) => tide.fire('it.raise', key)],
    ['the store', (tide, key) => tide.store.set(key, 1)],
    ['assignment', (tide, key) => (tide.state = tide.state.set(key, 1))],
  ])('a burst of writes by %s renders once, with awaits between them too', async (_, write) => {
    const { tide, texts } = watched({ a: 0, b: 0, c: 0 }, { a: true, b: true, c: () => 'c' }, kind)
    init(tide, { it: { raise: (key, { set }) => set(key, 1) } })
    await asInBrowser(async () => {
      for (const key of ['a', 'b', 'c']) await write(tide, key)
    })
    expect(texts).toEqual(['0,0,0', '1,1,1'])
  })

  test('components come after the listeners, and show what those wrote', async () => {
    const { tide, texts } = watched({ n: 1, double: 2 }, { n: true, double: true }, kind)
    const listener = vi.fn().mockImplementationOnce(() => tide.mutate('double', tide.get('n') * 2))
    tide.onChange(listener)
    await asInBrowser(() => tide.mutate('n', 2))
    expect(texts).toEqual(['1,2', '2,4'])
  })

  test.each([
    ['an immediate write', (tide) => tide.mutate('n', 1, { immediate: true })],
    ['emit', (tide) => (tide.mutate('n', 1), tide.emit())],
    ['one in a batch', (tide) => tide.store.batch(() => tide.mutate('n', 1, { immediate: true }))],
  ])('%s waits for no timer', async (_, write) => {
    const { tide, container } = watched({ n: 0 }, { n: true }, kind)
    await asInBrowser(async () => {
      await write(tide)
      expect(container.textContent).toBe('1')
    })
  })

  test('a click renders what it mounts from the new state, and nothing else before the timer', async () => {
    const tide = tideWith({ title: 'old', rows: { a: { text: 'A' } } })
    const text = ({ row }) => row.get('text')
    function Page() {
      const [id, setId] = useState('a')
      function add() {
        tide.mutate('title', 'new')
        tide.mutate('rows.b', Map({ text: 'B' }))
        setId('b')
      }
      const byFunction = (state) => ['rows', state.getIn(['rows', id]).get('text').toLowerCase()]
      return (
        <button onClick={add}>
          <Component title children={({ title }) => title} />
          <Component key={id} row={['rows', id]} children={text} />
          <Component row={['rows', id]} children={text} />
          <Component row={byFunction} children={text} />
        </button>
      )
    }
    const { container } = show(<Component tide={tide} children={() => <Page />} />, kind)
    await asInBrowser(async () => {
      await container.firstChild.click()
      expect(container.textContent).toBe('oldBBB')
    })
    expect(container.textContent).toBe('newBBB')
  })

  test('a write made between a first render and its subscription is shown', async () => {
    const tide = tideWith({ n: 0 })
    const Loader = () => void useLayoutEffect(() => tide.mutate('n', 1), [])
    function Page() {
      const [isOpen, setOpen] = useState(false)
      const panel = <Component tide={tide} n children={({ n }) => [n, <Loader key="it" />]} />
      return <button onClick={() => setOpen(true)}>{isOpen && panel}</button>
    }
    const { container } = show(<Page />, kind)
    await asInBrowser(() => container.firstChild.click())
    expect(container.textContent).toBe('1')
  })

  // Only React 19 renders a timer's `setState` together with a store's update.
  test.runIf(kind === 'render' || !version.startsWith('18'))(
    'a list that renders from a listener drops a deleted row before that renders',
    async () => {
      const tide = tideWith({ rows: { a: { text: 'A' }, b: { text: 'B' } } })
      function List() {
        const [rows, setRows] = useState(tide.get('rows'))
        useLayoutEffect(() => tide.onChange(() => setRows(tide.get('rows'))), [])
        return [...rows.keys()].map((id) => (
          <Component
            key={id}
            tide={tide}
            row={['rows', id]}
            children={({ row }) => row.get('text')}
          />
        ))
      }
      const { container } = show(<List />, kind)
      await asInBrowser(() => tide.mutate('rows', (rows) => rows.remove('b')))
      expect(container.textContent).toBe('A')
    },
  )
})

test('under act, a write is on the screen when act returns', () => {
  const { tide, container } = watched({ n: 0 }, { n: true })
  act(() => tide.mutate('n', 1))
  expect(container.textContent).toBe('1')
})

test('a classic list does not trail its rows on hooks', async () => {
  const tide = tideWith({ rows: { a: { text: 'A' }, b: { text: 'B' } } })
  const { useValue } = createHooks(tide.store)
  const Row = ({ id }) => useValue(['rows', id]).get('text')
  const List = wrap(({ rows }) => [...rows.keys()].map((id) => <Row key={id} id={id} />), {
    tide,
    rows: true,
  })
  const { container } = show(<List />)
  await asInBrowser(() => tide.mutate('rows', (rows) => rows.remove('b')))
  expect(container.textContent).toBe('A')
})

test('components read through a getState that the app has replaced', () => {
  const tide = tideWith({ n: 1 })
  tide.getState = () => tide.state.set('double', tide.state.get('n') * 2)
  const { container } = show(<Component tide={tide} double children={({ double }) => double} />)
  act(() => tide.setState(fromJS({ n: 2 })))
  expect([container.textContent, tide.get('double')]).toEqual(['4', 4])
})

describe("an input's event renders at once", () => {
  function field(render) {
    const tide = tideWith({ value: '' })
    const write = (value) => tide.mutate('value', value)
    const element = <Component tide={tide} value children={({ value }) => render(value, write)} />
    return element
  }

  test('for a checkbox', async () => {
    const box = (value, write) => (
      <input type="checkbox" checked={!!value} onChange={({ target }) => write(target.checked)} />
    )
    const input = show(field(box)).container.firstChild
    await asInBrowser(() => {
      input.click()
      expect(input.checked).toBe(true)
    })
  })

  test('for a select', async () => {
    const menu = (value, write) => (
      <select value={value} onChange={({ target }) => write(target.value)}>
        <option value="" />
        <option value="tea" />
      </select>
    )
    const select = show(field(menu)).container.firstChild
    await asInBrowser(() => {
      select.value = 'tea'
      select.dispatchEvent(new Event('change', { bubbles: true }))
      expect(select.value).toBe('tea')
    })
  })

  test('in a shadow root, where the window has no event', async () => {
    const text = (value, write) => (
      <input value={value} onChange={({ target }) => write(target.value)} />
    )
    const host = show(<div />).container.firstChild
    const input = show(field(text), 'createRoot', host.attachShadow({ mode: 'open' })).container
      .firstChild
    await asInBrowser(() => {
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, 'abc')
      input.setSelectionRange(2, 2)
      input.dispatchEvent(new Event('input', { bubbles: true, composed: true }))
    })
    expect([input.value, input.selectionStart]).toEqual(['abc', 2])
  })
})
