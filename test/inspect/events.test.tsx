// @vitest-environment jsdom
import { fireEvent, render } from '@testing-library/react'
import { toStately } from 'tide-machine/inspect'
import { expect, test } from 'vitest'
import { setUp } from '../support/helpers'

test('React events, elements, DOM nodes and the window are sent as labels', () => {
  const sent = []
  const inspect = toStately({ inspect: (event) => sent.push(event) })
  const { tide, errors } = setUp({ actions: { ui: { click() {} } }, inspect })
  const onClick = (event) =>
    tide.fire('ui.click', [event, event.nativeEvent, event.target, <b />, document, window])
  const { getByRole } = render(<button onClick={onClick}>Go</button>)
  fireEvent.click(getByRole('button'))

  expect(sent.find(({ event }) => event?.type === 'ui.click').event.data).toEqual([
    '[Event click]',
    '[Event click]',
    '[Node button]',
    '[React element]',
    '[Node #document]',
    '[Window]',
  ])
  expect(errors).toEqual([])
})
