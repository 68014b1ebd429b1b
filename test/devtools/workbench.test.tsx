// @vitest-environment jsdom
import { render, screen } from '@testing-library/react'
import { StrictMode } from 'react'
import { createTide } from 'tide-machine'
import { expect, test } from 'vitest'
import { Workbench } from '../../stories/shared/Workbench'
import './panel'

test('a story has one running store under StrictMode, and none once it is left', () => {
  const stores = []
  function create(options) {
    stores.push(createTide({ state: { number: stores.length }, ...options }))
    return stores.at(-1)
  }
  const running = () => stores.filter(({ actor }) => actor.getSnapshot().status === 'active')
  const story = () => (
    <Workbench create={(options) => create(options)}>
      {(tide) => <output>{tide.get('number')}</output>}
    </Workbench>
  )
  const view = render(story(), { wrapper: StrictMode })
  const shown = stores[screen.getByRole('status').textContent]
  view.rerender(story())
  expect(running()).toHaveLength(1)
  expect(running()[0]).toBe(shown)
  view.unmount()
  expect(running()).toHaveLength(0)
})
