import { action, flow, fromHandler } from 'tide-machine'
import type { ActionContext, ServiceContext, Tide } from 'tide-machine'
import { emit, setup } from 'xstate'

type Progress = { type: 'progress'; share: number }

export const state = { user: '' }
export const actions = { upload: () => import('./upload'), start: { all } }
type Context = ActionContext<typeof state, typeof actions>
type Service = ServiceContext<typeof state, typeof actions, Progress>

function all(id: number, { tide }: Context) {
  return tide.spawn('upload', { id, file: '' })
}

const send = action({ retry: 1 }, (_: void, { sendBack, get }: Service) => {
  sendBack({ type: 'progress', share: 1 })
  // @ts-expect-error no such event
  sendBack({ type: 'progres', share: 1 })
  return get('user')
})

export const uploadMachine = setup({
  types: {
    input: {} as { id: number; file: string },
    context: {} as { file: string },
    events: {} as { type: 'pause' } | Progress,
    emitted: {} as { type: 'sent'; url: string } | { type: 'failed' },
  },
  actors: { send: fromHandler(send) },
}).createMachine({
  context: ({ input }) => ({ file: input.file }),
  invoke: { src: 'send', onDone: { actions: emit({ type: 'failed' }) } },
})

export default flow(
  (tide: Tide<typeof state, typeof actions>) =>
    tide.get('user') ? uploadMachine : uploadMachine.provide({}),
  { key: ({ id }) => id, keep: 1000 },
)
