import { flow } from 'tide-machine'
import { expect, it, vi } from 'vitest'
import { createMachine, fromCallback } from 'xstate'
import { rejection, setUp } from '../support/helpers'

it('an instance whose context function stops the store opens no socket', async () => {
  const open = vi.fn()
  const machine = createMachine({
    context: () => (tide.stop(), {}),
    invoke: { src: fromCallback(open) },
  })
  const { tide } = setUp({ actions: { room: flow(machine, { key: () => 1 }) } })
  expect((await rejection(tide.spawn('room', {}))).reason).toBe('stopped')
  expect(open).not.toHaveBeenCalled()
})
