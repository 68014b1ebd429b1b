// @vitest-environment jsdom
import { act, cleanup, render } from '@testing-library/react'
import { useState } from 'react'
import { createTide } from 'tide-machine'
import { Tide, wrap as classicWrap } from 'tide-machine/classic'
import { createHooks } from 'tide-machine/react'
import { afterEach, describe, expect, test, vi } from 'vitest'

// React DOM looks for the runtime as it loads.
const refresh = await vi.hoisted(async () => {
  const { default: runtime } = await import('react-refresh/runtime')
  runtime.injectIntoGlobalHook(globalThis)
  globalThis.IS_REACT_ACT_ENVIRONMENT = true
  return runtime
})
afterEach(cleanup)

const state = { city: 'Oslo', heat: 3, wind: 9 }

function modern() {
  const store = createTide({ state })
  return { store, wrap: createHooks(store).wrap }
}

function classic() {
  const tide = new Tide()
  tide.state = state
  const wrap = (Inner, bindings, mappers) => classicWrap(Inner, { tide, ...bindings }, mappers)
  return { store: tide.store, wrap }
}

const View = ({ city = '-', heat = '-' }) => `${city} ${heat}`
const celsius = { heat: (heat) => `${heat}°C` }
let files = 0

/** Mounts a wrapped component. `edit` evaluates its file again, as a bundler does. */
function mount(wrap, Inner, ...first) {
  const id = `file${files++}`
  function evaluate(...args) {
    const Wrapped = wrap(Inner, ...args)
    refresh.register(Wrapped, id)
    return Wrapped
  }
  const Wrapped = evaluate(...first)
  const { container } = render(<Wrapped />)
  const edit = (...args) => act(() => void (evaluate(...args), refresh.performReactRefresh()))
  return { container, edit }
}

describe.each([modern, classic])('after Fast Refresh, the $name wrap follows', (setUp) => {
  test.each([
    ['a changed mapper', { heat: true }, { heat: (heat) => `${heat}K` }, '- 3K', '- 4K'],
    ['a removed mapper', { heat: true }, {}, '- 3', '- 4'],
    ['a binding put before', { city: true, heat: true }, celsius, 'Oslo 3°C', 'Oslo 4°C'],
    ['a binding put after', { heat: true, city: true }, celsius, 'Oslo 3°C', 'Oslo 4°C'],
    ['a replaced binding', { city: true }, {}, 'Oslo -', 'Oslo -'],
    ['a changed path', { heat: 'wind' }, celsius, '- 9°C', '- 10°C'],
  ])('%s', (_, bindings, mappers, edited, written) => {
    const { store, wrap } = setUp()
    const { container, edit } = mount(wrap, View, { heat: true }, celsius)
    expect(container.textContent).toBe('- 3°C')
    edit(bindings, mappers)
    expect(container.textContent).toBe(edited)
    act(() => store.set([], { ...state, heat: 4, wind: 10 }))
    expect(container.textContent).toBe(written)
  })
})

test('the wrapped component keeps its own state', () => {
  const Sticky = ({ heat }) => `${useState(heat)[0]} ${heat}`
  const { container, edit } = mount(modern().wrap, Sticky, { heat: true })
  edit({ heat: 'wind' })
  expect(container.textContent).toBe('3 9')
})
