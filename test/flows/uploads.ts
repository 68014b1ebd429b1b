import { flow, fromHandler } from 'tide-machine'
import { assign, createMachine, emit } from 'xstate'
import { manual, setUp } from '../support/helpers'

export const boom = new Error('boom')
export const fail = () => {
  throw boom
}

/** An upload that sends at `send`, and gives up after 100 ms. */
export function createUpload(send) {
  return createMachine({
    context: ({ input }) => ({ ...input, progress: 0 }),
    initial: 'idle',
    on: { crash: { actions: fail }, run: { actions: ({ event }) => event.run() } },
    states: {
      idle: { on: { send: 'sending' } },
      sending: {
        invoke: { src: fromHandler(send), input: ({ context }) => context.id, onDone: 'sent' },
        after: { 100: 'idle' },
        on: {
          pause: 'idle',
          progress: { actions: assign({ progress: ({ event }) => event.progress }) },
        },
      },
      sent: { type: 'final', entry: emit(({ context }) => ({ type: 'sent', id: context.id })) },
    },
  })
}

/** The keyed flow of uploads. `runs` are its services, which a test ends by hand. */
export function uploadFlow(options?) {
  const { handler, runs } = manual()
  return { upload: flow(createUpload(handler), { key: ({ id }) => id, ...options }), runs }
}

export function setUpUploads(options?, storeOptions?) {
  const { upload, runs } = uploadFlow(options)
  const store = setUp({ actions: { upload }, ...storeOptions })
  const fire = (type, key, data?) => store.tide.fire(`upload.${type}`, data, { key })
  const spawn = (id, rest?) => store.tide.spawn('upload', { id, ...rest })
  return { ...store, upload, runs, fire, spawn }
}
