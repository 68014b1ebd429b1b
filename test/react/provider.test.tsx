// @vitest-environment jsdom
import { act } from '@testing-library/react'
import { lazy, Suspense } from 'react'
import { renderToString } from 'react-dom/server'
import { createHooks } from 'tide-machine/react'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { deferred, setUp, thrownBy } from '../support/helpers'
import { Boundary, renderStrictly, watchConsole, withHooks } from '../support/react'

watchConsole()

const storeOf = (n, actions?) => setUp({ state: { n }, actions }).tide

test('a provider overrides the store for its children, and may be given another', () => {
  const { TideProvider, useValue } = withHooks({ state: { n: 1 } })
  const Count = () => useValue('n')
  const app = (tide) => (
    <>
      <Count />
      <TideProvider tide={tide}>
        <Count />
      </TideProvider>
    </>
  )
  const [second, third] = [storeOf(2), storeOf(3)]
  const { container, rerender } = renderStrictly(app(second))
  expect(container.textContent).toBe('12')
  rerender(app(third))
  act(() => second.set('n', 4))
  act(() => third.set('n', 5))
  expect(container.textContent).toBe('15')
})

test('a provider that first renders later serves its children, and leaves others their store', () => {
  const { tide, TideProvider, useValue } = withHooks({ state: { n: 1 } })
  const Count = () => useValue('n')
  const { container, rerender } = renderStrictly([<Count key="early" />])
  rerender([
    <TideProvider key="provider" tide={storeOf(2)}>
      <Count />
    </TideProvider>,
    <Count key="early" />,
    <Count key="late" />,
  ])
  act(() => tide.set('n', 3))
  expect(container.textContent).toBe('233')
})

test('a provider never stops its store', async () => {
  const { TideProvider } = createHooks()
  const tide = storeOf(1, { a: { run: () => 'ran' } })
  renderStrictly(<TideProvider tide={tide} />).unmount()
  expect(await tide.fire('a.run')).toBe('ran')
})

test('a hook without a store, and a provider with something else, say so', () => {
  const { TideProvider, useValue } = createHooks()
  const Count = () => useValue('n')
  for (const element of [<Count />, <TideProvider tide={{}} />]) {
    const { container } = renderStrictly(<Boundary>{element}</Boundary>)
    expect(container.textContent).toBe('bad-option')
  }
  expect(thrownBy(() => createHooks({})).message).toContain('one that createTide returned')
})

test('a boundary that hydrates after writes and events matches the server, then catches up', async () => {
  const { TideProvider, useValue, useFlow, useAction, wrap } = createHooks()
  const light = createMachine({ initial: 'off', states: { off: { on: { toggle: 'on' } }, on: {} } })
  const Bound = wrap(({ n }) => n, { n: true })
  function Late() {
    const parts = [useValue('n'), useFlow('light').value, useAction('light.toggle').status]
    return (
      <p>
        {parts.join()} <Bound />
      </p>
    )
  }
  const app = (tide, Child) => (
    <TideProvider tide={tide}>
      <Suspense>
        <Child />
      </Suspense>
    </TideProvider>
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(app(storeOf(1, { light }), Late))
  const served = container.querySelector('p')

  const code = deferred()
  const tide = storeOf(1, { light })
  const Arriving = lazy(() => code.promise)
  await act(async () => renderStrictly(app(tide, Arriving), { container, hydrate: true }))
  tide.set('n', 2)
  await tide.fire('light.toggle')
  expect(container.textContent).toBe('1,off,idle 1')
  await act(async () => code.resolve({ default: Late }))
  expect(container.textContent).toBe('2,on,success 2')
  expect(container.querySelector('p')).toBe(served)
})
