import { useSelector } from '@xstate/react'
import { assign, createActor, createMachine } from 'xstate'
import { replace } from './replace'

export function create(rows) {
  const write = assign({
    rows: ({ context, event }) => replace(context.rows, event.key, { value: event.value }),
  })
  const machine = createMachine({ context: { rows }, on: { write: { actions: write } } })
  const actor = createActor(machine).start()
  return {
    useRow: (key) => useSelector(actor, ({ context }) => context.rows[key]).value,
    write: (key, value) => actor.send({ type: 'write', key, value }),
  }
}
