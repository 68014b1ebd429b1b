import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { tideWith } from './setUp'

let tide, listener
beforeEach(() => {
  vi.useFakeTimers()
  tide = tideWith({ n: 0 })
  tide.onChange((listener = vi.fn()))
})
afterEach(() => vi.useRealTimers())

test('a listener runs once after 1 ms, without arguments, however many writes came first', () => {
  tide.mutate('n', 1)
  tide.mutate('n', 2)
  tide.emitChange()
  vi.advanceTimersByTime(0)
  expect(listener).not.toHaveBeenCalled()
  vi.advanceTimersByTime(1)
  expect(listener.mock.calls).toEqual([[]])
  expect(vi.getTimerCount()).toBe(0)
})

test('writing an equal value runs the listeners too', () => {
  tide.setState(tide.state)
  vi.advanceTimersByTime(1)
  tide.mutate('n', 0)
  vi.advanceTimersByTime(1)
  expect(listener).toHaveBeenCalledTimes(2)
})

test('an immediate write runs the listeners now and starts no timer', () => {
  tide.mutate('n', 1, { immediate: true })
  expect(listener).toHaveBeenCalledTimes(1)
  expect(vi.getTimerCount()).toBe(0)
})

test('immediate and emit leave a waiting timer alone', () => {
  tide.emitChange()
  tide.emitChange({ immediate: true })
  tide.emit()
  expect(listener).toHaveBeenCalledTimes(2)
  vi.advanceTimersByTime(1)
  expect(listener).toHaveBeenCalledTimes(3)
})

test('a listener hears writes made through the store', () => {
  tide.store.set('n', 1)
  tide.store.remove('n')
  vi.advanceTimersByTime(1)
  expect(listener.mock.calls).toEqual([[]])
})

test("a listener hears a store subscriber's answer to an immediate write", () => {
  tide.store.subscribe('n', (n) => tide.store.set('double', n * 2))
  tide.mutate('n', 2, { immediate: true })
  vi.advanceTimersByTime(1)
  expect(listener).toHaveBeenCalledTimes(2)
  expect(tide.get('double')).toBe(4)
})

test('offChange ends a listener, also while a timer waits', () => {
  const other = vi.fn()
  tide.onChange(other)
  tide.emitChange()
  tide.offChange(listener)
  tide.offChange(() => {})
  vi.advanceTimersByTime(1)
  expect(listener).not.toHaveBeenCalled()
  expect(other).toHaveBeenCalledTimes(1)
})

test('a listener that is added or removed during an emit does not run in it', () => {
  const [added, removed] = [vi.fn(), vi.fn()]
  tide.onChange(() => (tide.onChange(added), tide.offChange(removed)))
  tide.onChange(removed)
  tide.emit()
  expect(added).not.toHaveBeenCalled()
  expect(removed).not.toHaveBeenCalled()
})

test("a listener's own write starts a new timer", () => {
  listener.mockImplementationOnce(() => tide.mutate('n', 2))
  tide.emitChange()
  vi.advanceTimersByTime(2)
  expect(listener).toHaveBeenCalledTimes(2)
})

test('a throwing listener is logged and does not stop the next', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const [error, next] = [new Error('broken'), vi.fn()]
  listener.mockImplementation(() => {
    throw error
  })
  tide.onChange(next)
  tide.emit()
  expect(logged.mock.calls).toEqual([[error]])
  expect(next).toHaveBeenCalledTimes(1)
})

test('a listener that is no function is refused', () => {
  expect(() => tide.onChange(undefined)).toThrow('must be a function, not undefined')
})

test("an async listener's rejection is logged", async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const failure = new Error('offline')
  tide.onChange(() => Promise.reject(failure))
  tide.mutate('n', 1)
  await vi.advanceTimersByTimeAsync(1)
  expect(logged.mock.calls).toEqual([[failure]])
  logged.mockRestore()
})
