// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { Suspense } from 'react'
import { expect, test, vi } from 'vitest'
import { assign, createMachine } from 'xstate'
import { deferred, rejection } from '../support/helpers'
import { Boundary, renderStrictly, watchConsole, withHooks } from '../support/react'

watchConsole()

const boom = new Error('boom')

const light = createMachine({
  context: { ticks: 0 },
  initial: 'off',
  states: { off: { on: { toggle: 'on' } }, on: { on: { toggle: 'off' } } },
  on: {
    tick: { actions: assign({ ticks: ({ context }) => context.ticks + 1 }) },
    crash: {
      actions() {
        throw boom
      },
    },
  },
})

async function show(source, selector = (snapshot) => snapshot.value) {
  const store = withHooks({ actions: { light: source } })
  const { useFlow } = store
  const Light = () => useFlow('light', selector)
  const element = (
    <Boundary>
      <Suspense fallback="loading">
        <Light />
      </Suspense>
    </Boundary>
  )
  const { container } = await act(async () => renderStrictly(element))
  return { ...store, text: () => container.textContent }
}

test('follows the machine through a restart, a reset and a replacement', async () => {
  const { tide, text } = await show(light)
  for (const startAnew of [
    () => tide.restart('light'),
    () => tide.reset(),
    () => tide.addActions({ light: light.provide({}) }),
    () => tide.addActions({ light: async () => ({ default: light }) }),
  ]) {
    await act(() => tide.fire('light.toggle'))
    expect(text()).toBe('on')
    await act(async () => startAnew())
    expect(text()).toBe('off')
  }
})

test('renders only when the selected part changes', async () => {
  const { tide, useFlow } = withHooks({ actions: { light } })
  const seen = []
  function Light() {
    seen.push(useFlow('light', (snapshot) => snapshot.value))
  }
  render(<Light />)
  await act(() => tide.fire('light.tick'))
  await act(() => tide.fire('light.toggle'))
  expect(seen).toEqual(['off', 'on'])
})

test('suspends while a lazy machine loads, and imports it once', async () => {
  const { promise, resolve } = deferred()
  const source = vi.fn(() => promise)
  const { text } = await show(source)
  expect(text()).toBe('loading')
  await act(async () => resolve({ default: light }))
  expect(text()).toBe('off')
  expect(source).toHaveBeenCalledTimes(1)
})

test('a failed import reaches an error boundary, and is not tried again by rendering', async () => {
  const source = vi.fn(() => Promise.reject(boom))
  const { text } = await show(source)
  expect(text()).toBe('load-failed')
  expect(source).toHaveBeenCalledTimes(1)
})

test('a replacement that fails to load reaches an error boundary too', async () => {
  const { tide, text } = await show(light)
  await act(async () => tide.addActions({ light: () => Promise.reject(boom) }))
  expect(text()).toBe('load-failed')
})

test('shows a crashed machine, and its new start at the next fire', async () => {
  const { tide, text } = await show(light, ({ status, value }) => `${status} ${value}`)
  await act(() => rejection(tide.fire('light.crash')))
  expect(text()).toBe('error off')
  await act(() => tide.fire('light.toggle'))
  expect(text()).toBe('active on')
})

test('refuses a module that is no machine', async () => {
  expect((await show({ run() {} })).text()).toBe('bad-option')
})
