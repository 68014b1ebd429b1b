import { flow, fromHandler } from 'tide-machine'
import type { ServiceContext } from 'tide-machine'
import { assign, emit, setup } from 'xstate'
import { isTransient } from '../store/api'
import type { Context } from '../store/tide'

const PART_SIZE = 64 * 1024

interface Input {
  id: string
  file: File
}

interface Upload extends Input {
  /** How many bytes the server has confirmed. */
  sent: number
  error: unknown
}

async function send({ id, file, sent }: Upload, context: Context & ServiceContext): Promise<void> {
  const { api, set, sendBack } = context
  do {
    sent = (await api.uploadPart(id, file, sent, PART_SIZE)).received
    sendBack({ type: 'progress', sent })
  } while (sent < file.size)
  set('editor.draft.pictures', (pictures) => [...pictures, { id, name: file.name }])
}

async function discard(id: string, { api }: Context): Promise<void> {
  await api.deleteUpload(id)
}

const machine = setup({
  types: {
    input: {} as Input,
    context: {} as Upload,
    events: {} as
      | { type: 'progress'; sent: number }
      | { type: 'pause' }
      | { type: 'resume' }
      | { type: 'retry' }
      | { type: 'cancel' },
    emitted: {} as { type: 'added'; name: string },
  },
  actors: { send: fromHandler(send), discard: fromHandler(discard) },
  guards: { mayPass: ({ context }) => isTransient(context.error) },
}).createMachine({
  id: 'upload',
  context: ({ input }) => ({ ...input, sent: 0, error: undefined }),
  initial: 'sending',
  states: {
    // Leaving this state aborts the request. Coming back goes on from `sent`.
    sending: {
      invoke: {
        src: 'send',
        input: ({ context }) => context,
        onDone: 'added',
        onError: { target: 'failed', actions: assign({ error: ({ event }) => event.error }) },
      },
      on: {
        progress: { actions: assign({ sent: ({ event }) => event.sent }) },
        pause: 'paused',
        cancel: 'cancelling',
      },
    },
    paused: { on: { resume: 'sending', cancel: 'cancelling' } },
    failed: { on: { retry: { guard: 'mayPass', target: 'sending' }, cancel: 'cancelling' } },
    cancelling: {
      invoke: {
        src: 'discard',
        input: ({ context }) => context.id,
        onDone: 'cancelled',
        onError: 'cancelled',
      },
    },
    added: {
      type: 'final',
      entry: emit(({ context }) => ({ type: 'added', name: context.file.name })),
    },
    cancelled: { type: 'final' },
  },
})

export default flow(machine, { key: ({ id }) => id, keep: 0 })
