import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { TideDevtools } from 'tide-machine/devtools'
import { expect, test, vi } from 'vitest'
import { setUp } from '../support/helpers'

test('the panel renders nothing on the server, and logs nothing', () => {
  const logged = vi.spyOn(console, 'error')
  const { tide } = setUp({ state: { token: 'secret' } })
  const panel = createElement(TideDevtools, { tide, initiallyOpen: true })
  expect(renderToString(createElement('main', null, panel))).toBe('<main></main>')
  expect(logged).not.toHaveBeenCalled()
})
