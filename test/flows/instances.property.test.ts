import fc from 'fast-check'
import { createTide } from 'tide-machine'
import { expect, test } from 'vitest'
import { propertySettings, tick } from '../support/helpers'
import { createClock } from '../support/model'
import { uploadFlow } from './uploads'

const FIRES = ['send', 'pause', 'crash']
const OF_SERVICES = ['resolve', 'reject', 'progress', 'write']
const OTHERS = ['spawn', 'dismiss', 'restart', 'restartAll', 'reset', 'wait']
const KEYS = ['a', 'b', 3]
const KEEP = 100

/** The same uploads as plain data. `fires` holds what each fire settles with. */
function createModel() {
  const model = { uploads: new Map(), fires: [], services: [], sent: [], writes: 0 }
  const { uploads, fires, services } = model

  /** Ends the upload's service and the fire that waits for it. */
  function leave(upload, value, outcome = value) {
    if (upload.value === 'sending') {
      fires[upload.fire] = [outcome]
      upload.service.mayWrite = value === 'sent'
    }
    upload.value = value
  }

  function start(key, file) {
    if (uploads.has(key)) leave(uploads.get(key), 'gone', 'aborted')
    return uploads.set(key, { key, file, value: 'idle', progress: 0 }).get(key)
  }

  function dismiss(key) {
    if (uploads.has(key)) leave(uploads.get(key), 'gone', 'aborted')
    uploads.delete(key)
  }

  function fire(type, key) {
    let upload = uploads.get(key)
    if (upload?.value === 'crashed') upload = start(key, upload.file)
    const value = upload?.value
    if (type === 'send' && value === 'idle') {
      const service = { upload, mayWrite: true }
      services.push(service)
      Object.assign(upload, { value: 'sending', service, fire: fires.push([]) - 1 })
    } else if (type === 'pause' && value === 'sending') {
      leave(upload, 'idle')
      fires.push(['idle'])
    } else if (type === 'crash' && upload && value !== 'sent') {
      leave(upload, 'crashed', 'boom')
      fires.push(['boom'])
    } else fires.push(['refused'])
  }

  function serve(step, service, turn) {
    if (step === 'write' && service.mayWrite) model.writes++
    const { upload } = service
    if (upload.value !== 'sending' || upload.service !== service) return
    if (step === 'progress') upload.progress = turn
    if (step === 'reject') leave(upload, 'crashed', 'boom')
    if (step !== 'resolve') return
    leave(upload, 'sent')
    model.sent.push(upload.key)
  }

  function take(step, pick, turn) {
    const key = KEYS[pick]
    const all = [...uploads.values()]
    const known = uploads.get(key)
    if (FIRES.includes(step)) fire(step, key)
    if (OF_SERVICES.includes(step) && services.at(-1 - pick))
      serve(step, services.at(-1 - pick), turn)
    if (step === 'spawn' && (!known || known.value === 'crashed')) start(key, turn)
    if (step === 'dismiss') dismiss(key)
    if (step === 'restart' && known) start(key, known.file)
    for (const upload of all) {
      if (step === 'restartAll') start(upload.key, upload.file)
      if (step === 'reset' || (step === 'wait' && upload.value === 'sent')) dismiss(upload.key)
      if (step === 'wait' && upload.value === 'sending') leave(upload, 'idle')
    }
    if (step !== 'reset') return
    model.writes = 0
    for (const service of services) service.mayWrite = false
  }
  return { model, take }
}

function setUpStore() {
  const { upload, runs } = uploadFlow({ keep: KEEP })
  const clock = createClock()
  const tide = createTide({ state: { n: 0 }, actions: { upload }, clock, onError() {} })
  const [fires, sent] = [[], []]
  tide.on('upload.sent', (_, key) => sent.push(key))

  function take(step, pick, turn) {
    const [key, run] = [KEYS[pick], runs.at(-1 - pick)]
    if (FIRES.includes(step)) {
      const outcomes = fires[fires.push([]) - 1]
      tide.fire(`upload.${step}`, undefined, { key }).then(
        ({ value }) => outcomes.push(value),
        ({ reason, message }) => outcomes.push(reason ?? message),
      )
    } else if (step === 'spawn') tide.spawn('upload', { id: key, file: turn })
    else if (step === 'dismiss' || step === 'restart') tide[step]('upload', `${key}`)
    else if (step === 'restartAll') tide.restart('upload')
    else if (step === 'reset') tide.reset()
    else if (step === 'wait') clock.advance(KEEP)
    else if (step === 'write') run?.context.set('n', (n) => n + 1)
    else if (step === 'progress') run?.context.sendBack({ type: 'progress', progress: turn })
    else run?.[step](new Error('boom'))
  }

  async function read(key) {
    const actor = await tide.load('upload', key).catch(() => {})
    const { status, value, context } = actor?.getSnapshot() ?? {}
    return [status === 'error' ? 'crashed' : value, context?.file, context?.progress]
  }
  return { tide, clock, runs, fires, sent, take, read }
}

test('any interleaving of instances does what a model says', { timeout: 0 }, () => {
  const step = fc.constantFrom(
    'spawn',
    'spawn',
    'send',
    'send',
    ...FIRES,
    ...OF_SERVICES,
    ...OTHERS,
  )
  const steps = fc.array(fc.tuple(step, fc.nat(KEYS.length - 1)), { maxLength: 50, size: 'max' })
  return fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      const { model, take } = createModel()
      const store = setUpStore()
      for (const [turn, [step, pick]] of steps.entries()) {
        take(step, pick, turn)
        store.take(step, pick, turn)
        await tick()
        const uploads = KEYS.map((key) => model.uploads.get(key) ?? {})
        const timed = uploads.filter(({ value }) => value === 'sending' || value === 'sent')
        expect({
          uploads: await Promise.all(KEYS.map(store.read)),
          fires: store.fires,
          sent: store.sent,
          counts: [store.tide.get('n'), store.runs.length, store.clock.timers.size],
        }).toEqual({
          uploads: uploads.map(({ value, file, progress }) => [value, file, progress]),
          fires: model.fires,
          sent: model.sent,
          counts: [model.writes, model.services.length, timed.length],
        })
      }
      store.tide.stop()
      expect(store.clock.timers.size).toBe(0)
    }),
    propertySettings(200),
  )
})
