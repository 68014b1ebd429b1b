// @vitest-environment jsdom
import { fireEvent, render } from '@testing-library/react'
import { Profiler, StrictMode, useEffect } from 'react'
import { TideDevtools } from 'tide-machine/devtools'
import { expect, test, vi } from 'vitest'
import { deferred, setUp } from '../support/helpers'
import { click, expectLines, expectRows, lines, mount, openTab, panel, run, shadow } from './panel'

const counter = { add: (amount, { set }) => set('count', (count) => count + amount) }
const createCounter = (count = 0) => setUp({ state: { count }, actions: { counter } }).tide
const toggle = () => fireEvent.click(shadow().querySelector('button'))

test('a closed panel is one button, outside the app, and leaves nothing behind', () => {
  const { container, unmount } = mount(createCounter(), { initiallyOpen: undefined })
  expect(container.innerHTML).toBe('')
  expect(document.querySelectorAll('tide-devtools')).toHaveLength(1)
  expect([...shadow().children].map(({ localName }) => localName)).toEqual(['style', 'button'])
  expect(shadow().querySelector('button').textContent).toBe('')
  unmount()
  expect(document.querySelector('tide-devtools')).toBeNull()
})

test('a closed panel records without rendering or setting timers', async () => {
  const tide = createCounter()
  const onRender = vi.fn()
  render(
    <Profiler id="panel" onRender={onRender}>
      <TideDevtools tide={tide} />
    </Profiler>,
  )
  toggle()
  click('button', 'Close the panel')
  onRender.mockClear()
  const setTimer = vi.spyOn(globalThis, 'setTimeout')
  await run(() => tide.fire('counter.add', 1))
  expect(onRender).not.toHaveBeenCalled()
  expect(setTimer).not.toHaveBeenCalled()

  toggle()
  openTab('Calls')
  expect(lines()).toEqual(['counter.add | success'])
})

test('it records what the app fires as it mounts, and calls that were running already', async () => {
  const slow = deferred()
  const actions = { counter, job: { run: () => slow.promise } }
  const { tide } = setUp({ state: { count: 0 }, actions })
  tide.fire('job.run')
  function App() {
    useEffect(() => void tide.fire('counter.add', 1), [])
    return null
  }
  render(
    <>
      <App />
      <TideDevtools tide={tide} initiallyOpen />
    </>,
  )
  openTab('Calls')
  expect(lines()).toEqual(['job.run | running', 'counter.add | success'])
  slow.resolve()
  await expectLines(['job.run | success', 'counter.add | success'])
})

test('a write made during a render of the app causes no warning', async () => {
  const logged = vi.spyOn(console, 'error')
  const tide = createCounter()
  mount(tide, {}, 'State')
  function Writer() {
    tide.set('count', 5)
    return null
  }
  render(<Writer />, { wrapper: StrictMode })
  await expectRows('State', ['count: 5'])
  expect(logged).not.toHaveBeenCalled()
})

test('new props keep the history, and another store starts its own', async () => {
  const [first, second] = [createCounter(), createCounter(10)]
  const { rerender } = mount(first, { hide: ['a'] }, 'Calls')
  await run(() => first.fire('counter.add', 1))
  rerender(<TideDevtools tide={first} hide={['b']} />)
  expect(lines()).toEqual(['counter.add | success'])

  rerender(<TideDevtools tide={second} />)
  await run(() => first.fire('counter.add', 1))
  second.set('count', 11)
  await expectLines(['set count | 1 write'])
})

test('it keeps its keys, clicks and input from the handlers of the app', () => {
  const heard = vi.fn()
  const { unmount } = render(
    <form onClick={heard} onKeyDown={heard} onChange={heard}>
      <TideDevtools tide={createCounter()} initiallyOpen />
    </form>,
  )
  window.addEventListener('keydown', heard)
  openTab('State')
  const input = panel().getByRole('textbox')
  fireEvent.keyDown(input, { key: 'z', ctrlKey: true })
  fireEvent.change(input, { target: { value: 'count' } })
  window.removeEventListener('keydown', heard)
  unmount()
  expect(heard).not.toHaveBeenCalled()
})

test('it still shows a store that has stopped', async () => {
  const tide = createCounter(3)
  mount(tide, {}, 'State')
  tide.stop()
  await panel().findByText('stopped', {}, { timeout: 20_000 })
  await expectRows('State', ['count: 3'])
})

test.each([
  [{ tide: {} }, 'The store of TideDevtools must be one that createTide returned, not an object.'],
  [{ hide: 'token' }, 'The option hide of TideDevtools must be an array of paths, not "token".'],
  [{ initiallyOpen: 'no' }, 'initiallyOpen of TideDevtools must be true or false, not "no".'],
])('it refuses the props %j', (props, message) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(() => mount(createCounter(), props)).toThrow(message)
})
