// @vitest-environment jsdom
import { act, renderHook } from '@testing-library/react'
import { StrictMode, useEffect } from 'react'
import { action } from 'tide-machine'
import { expect, test } from 'vitest'
import { manual, rejection, tick } from '../support/helpers'
import { renderStrictly, watchConsole, withHooks } from '../support/react'

watchConsole()

const boom = new Error('boom')

function hook(options, key?, storeOptions?) {
  const { handler, runs } = manual()
  const run = options ? action(options, handler) : handler
  const store = withHooks({ actions: { a: { run } }, ...storeOptions })
  const { useAction } = store
  return { ...store, runs, ...renderHook(() => useAction('a.run', key), { wrapper: StrictMode }) }
}

test('follows a call from idle to success, with stable functions', async () => {
  const { result, runs } = hook()
  const first = result.current
  expect(first).toMatchObject({ status: 'idle', pending: 0 })
  let promise
  act(() => void (promise = first.fire('x')))
  expect(result.current).toMatchObject({ status: 'pending', pending: 1 })
  await act(async () => runs[0].resolve(7))
  expect(result.current).toEqual({ ...first, status: 'success', data: 7 })
  expect([runs[0].data, await promise]).toEqual(['x', 7])
})

test('shows a failure, which is then neither unhandled nor logged', async () => {
  const { result, runs } = hook(undefined, undefined, { onError: undefined })
  act(() => void result.current.fire())
  await act(async () => runs[0].reject(boom))
  await tick()
  expect(result.current).toMatchObject({ status: 'error', error: boom })
})

test('a failure still rejects the promise and reaches onError', async () => {
  const { result, runs, errors } = hook()
  let promise
  act(() => void (promise = result.current.fire()))
  await act(async () => runs[0].reject(boom))
  expect(await rejection(promise)).toBe(boom)
  expect(errors).toEqual([{ error: boom, action: 'a.run' }])
})

test('with a key, it sees and cancels only the calls of that key, wherever fired', () => {
  const { tide, result, runs } = hook({ key: (id) => id }, 1)
  act(() => void tide.fire('a.run', 2))
  expect(result.current.status).toBe('idle')
  act(() => void tide.fire('a.run', 1))
  expect(result.current.pending).toBe(1)
  act(() => result.current.cancel())
  expect(result.current.status).toBe('idle')
  expect(runs.map(({ context }) => context.signal.aborted)).toEqual([false, true])
})

test('a finished key is remembered only while a hook watches it', async () => {
  const { tide, result, runs, unmount } = hook({ key: (id) => id }, 1)
  act(() => void result.current.fire(1))
  await act(async () => runs[0].resolve('done'))
  expect(tide.status('a.run', 1).data).toBe('done')
  unmount()
  await tick()
  expect(tide.status('a.run', 1).status).toBe('idle')
})

test('a keyed failure on mounting outlives the second run of effects under StrictMode', () => {
  const run = action({ key: (id) => id }, () => {
    throw boom
  })
  const { useAction } = withHooks({ actions: { a: { run } } })
  let hasFired = false
  function Once() {
    const { fire, status } = useAction('a.run', 1)
    useEffect(() => {
      if (!hasFired) fire(1)
      hasFired = true
    }, [fire])
    return status
  }
  expect(renderStrictly(<Once />).container.textContent).toBe('error')
})

test('unmounting leaves the call running', () => {
  const { tide, result, unmount } = hook()
  act(() => void result.current.fire())
  unmount()
  expect(tide.status('a.run').status).toBe('pending')
})
