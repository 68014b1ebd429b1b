import { useSelector } from '@xstate/react'
import { assign, createActor, createMachine } from 'xstate'

export function create(rows) {
  const write = assign({
    rows: ({ context, event }) => context.rows.with(event.index, { value: event.value }),
  })
  const machine = createMachine({ context: { rows }, on: { write: { actions: write } } })
  const actor = createActor(machine).start()
  return {
    useRow: (index) => useSelector(actor, ({ context }) => context.rows[index]).value,
    write: (index, value) => actor.send({ type: 'write', index, value }),
  }
}
