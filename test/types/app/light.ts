import { setup } from 'xstate'

export const light = setup({
  types: {
    context: {} as { level: number },
    events: {} as
      { type: 'toggle' } | { type: 'dim'; level: number } | { type: 'bulb.swap'; watts?: number },
  },
}).createMachine({
  context: { level: 0 },
  initial: 'off',
  states: { off: { on: { toggle: 'on' } }, on: { on: { toggle: 'off' } } },
})
