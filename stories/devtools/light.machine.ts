import { setup } from 'xstate'

export const light = setup({
  types: { events: {} as { type: 'next' | 'fault' | 'repair' | 'press' } },
}).createMachine({
  id: 'light',
  initial: 'working',
  states: {
    working: {
      type: 'parallel',
      on: { fault: 'broken' },
      states: {
        cars: {
          initial: 'green',
          states: {
            green: { on: { next: 'amber' } },
            amber: { after: { 1000: 'red' } },
            red: { on: { next: 'green' } },
          },
        },
        button: {
          initial: 'idle',
          states: { idle: { on: { press: 'pressed' } }, pressed: { on: { next: 'idle' } } },
        },
      },
    },
    broken: { on: { repair: 'working' } },
  },
})
