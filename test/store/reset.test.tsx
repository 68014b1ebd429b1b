// @vitest-environment jsdom
import { fireEvent, render } from '@testing-library/react'
import { expect, test } from 'vitest'
import { setUp } from '../support/helpers'
import { watchConsole } from '../support/react'

watchConsole()

test('reset takes an event for no argument', async () => {
  const actions = { user: { logOut: (event, { reset }) => reset(event) } }
  const { tide } = setUp({ state: { n: 0 }, actions })
  const { container } = render(<button onClick={tide.reset} />)
  window.addEventListener('expired', tide.reset, { once: true })
  for (const logOut of [
    () => fireEvent.click(container.firstChild),
    () => window.dispatchEvent(new Event('expired')),
    () => tide.fire('user.logOut', new Event('click')),
  ]) {
    tide.set('n', 1)
    await logOut()
    expect(tide.get()).toEqual({ n: 0 })
  }
})

test.each([null, 0, { type: 'click', target: {} }])('reset still takes %j for a state', (state) => {
  const { tide } = setUp()
  tide.reset(state)
  expect(tide.get()).toBe(state)
})
