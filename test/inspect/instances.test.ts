import { flow } from 'tide-machine'
import { connectReduxDevtools, toStately } from 'tide-machine/inspect'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { setUpUploads, uploadFlow } from '../flows/uploads'
import { setUp, tick } from '../support/helpers'
import { createClient, inspected, payload } from './client'
import { installExtension } from './extension'
import { logged } from './log'

const row = flow(
  (tide) =>
    createMachine({
      context: ({ input }) => input,
      on: { mark: { actions: ({ context }) => tide.set(['marks', context.id], true) } },
      after: { 50: { actions: ({ context }) => tide.set(['late', context.id], true) } },
    }),
  { key: ({ id }) => id },
)

test('Stately shows each instance under its module, by key, with its chart and events', async () => {
  const { upload, runs } = uploadFlow()
  const { tide, take, actors, arrows, snapshots } = inspected({ actions: { upload } })
  await tide.spawn('upload', { id: 'a' })
  await tide.spawn('upload', { id: 7 })
  const started = await take()
  expect(actors(started)).toEqual([
    'store',
    'store / upload',
    'upload / upload[a]',
    'upload / upload[7]',
  ])
  const { definition } = started.find(({ name }) => name === 'upload[7]')
  expect(Object.keys(JSON.parse(definition).states)).toEqual(['idle', 'sending', 'sent'])

  const sending = tide.fire('upload.send', undefined, { key: 7 })
  runs[0].resolve()
  await sending
  const events = await take()
  expect(arrows(events)).toEqual([
    'store > upload[7]: send',
    expect.stringMatching(/ > upload\[7\]: upload\.\w+ succeeded/),
    'upload[7] > upload: upload[7] done',
    'upload[7] > store: upload.send succeeded',
  ])
  expect(snapshots(events, 'upload[7]').at(-1)).toMatchObject({ value: 'sent', status: 'done' })

  tide.dismiss('upload', 'a')
  expect(snapshots(await take(), 'upload[a]').at(-1).status).toBe('stopped')
})

test("an instance's output and its crash are told", async () => {
  const machine = createMachine({
    initial: 'open',
    states: {
      open: { on: { end: 'shut', fail: { actions: () => JSON.parse('{') } } },
      shut: { type: 'final' },
    },
    output: 'receipt',
  })
  const { tide, take, snapshots } = inspected({ actions: { job: flow(machine, { key: String }) } })
  await Promise.all([tide.spawn('job', 1), tide.spawn('job', 2)])
  await tide.fire('job.end', undefined, { key: 1 })
  await tide.fire('job.fail', undefined, { key: 2 }).catch(() => {})
  const events = await take()
  expect(payload(events, 'job[1] done').output).toBe('receipt')
  expect(payload(events, 'job[2] failed').error.name).toBe('SyntaxError')
  expect(snapshots(events, 'job[2]').at(-1).status).toBe('error')
})

test('an inspector that comes late learns of the instances and their services', async () => {
  const { tide, spawn, fire } = setUpUploads()
  await spawn('a')
  fire('send', 'a')
  const { inspector, take, actors } = createClient()
  tide.actor.system.inspect(toStately(inspector))
  tide.set('n', 1)
  expect(actors(await take()).slice(2)).toEqual([
    'upload / upload[a]',
    expect.stringMatching(/^upload\[a\] \/ /),
  ])
})

test('Redux DevTools names the instance that wrote', async () => {
  const monitor = installExtension()
  const { tide, clock } = setUp({ actions: { row } })
  connectReduxDevtools(tide)
  await tide.spawn('row', { id: 5 })
  await tide.fire('row.mark', undefined, { key: 5 })
  clock.increment(50)
  expect(monitor.log.slice(1)).toMatchObject([
    { type: 'row.mark', instance: 5 },
    { type: 'row[5] (after 50)', instance: 5 },
  ])
})

test('the console gives each of two fires at once its own instance and changes', async () => {
  const { tide, groups } = logged({ state: { marks: {} }, actions: { row } })
  await Promise.all(['a', 'b'].map((id) => tide.spawn('row', { id })))
  groups.length = 0
  for (const key of ['a', 'b']) tide.fire('row.mark', undefined, { key })
  await tick()
  expect(groups.map(({ lines }) => lines.slice(0, 2))).toEqual(
    ['a', 'b'].map((key) => [
      ['instance', key],
      ['added', `marks.${key}`, true],
    ]),
  )
})
