import { createTide, flow, fromHandler } from 'tide-machine'
import type { Tide } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { expectTypeOf, test } from 'vitest'
import { light } from './app/light'
import { actions, state, uploadMachine } from './app/upload'

const single = flow(uploadMachine, {
  input: (own: Tide<typeof state>) => ({ id: 1, file: own.get('user') }),
})
const side = flow(uploadMachine, { key: ({ id }) => (id ? 'front' : 'back') })
const tide = createTide({ state, actions: { ...actions, single, side, light } })
const { useFlow, useFlowKeys, useAction } = createHooks(tide)
type Context = { file: string }

test('input is checked, and the options that go together', () => {
  flow(uploadMachine, { input: { id: 1, file: '' } })
  flow(() => uploadMachine, { input: () => ({ id: 1, file: '' }) })
  // @ts-expect-error a field is missing
  flow(uploadMachine, { input: { id: 1 } })
  // @ts-expect-error the input has no such field
  flow(uploadMachine, { key: ({ name }) => name })
  // @ts-expect-error a key is a string or a number
  flow(uploadMachine, { key: (input) => input })
  // @ts-expect-error input beside key
  flow(uploadMachine, { key: () => 1, input: { id: 1, file: '' } })
  // @ts-expect-error keep without key
  flow(uploadMachine, { keep: 1 })
  fromHandler((_, { sendBack }) => sendBack({ type: 'any', value: 1 }))
})

test('instances are spawned, fired at and dismissed by their types', async () => {
  const actor = await tide.spawn('upload', { id: 1, file: '' })
  expectTypeOf(actor.getSnapshot().context).toEqualTypeOf<Context>()
  expectTypeOf(await tide.fire('start.all', 1)).toEqualTypeOf<typeof actor>()
  expectTypeOf(await tide.load('upload', 1)).toEqualTypeOf<typeof actor>()
  const paused = await tide.fire('upload.pause', undefined, { key: '1' })
  expectTypeOf(paused.context).toEqualTypeOf<Context>()
  tide.fire('side.progress', { share: 1 }, { key: 'front', signal: AbortSignal.abort() })
  tide.fire('single.pause')
  tide.status('upload.pause', 1)
  tide.cancel('upload.pause', 1)
  tide.restart('upload', 1)
  tide.dismiss('side', 'back')
  ;(['single', 'light'] as const).forEach(tide.restart)
  ;(['single', 'light'] as const).map(tide.load)

  // @ts-expect-error wrong input
  tide.spawn('upload', { id: '1', file: '' })
  // @ts-expect-error not keyed
  tide.spawn('single', { id: 1, file: '' })
  // @ts-expect-error no key
  tide.fire('upload.pause')
  // @ts-expect-error wrong data
  tide.fire('upload.progress', undefined, { key: 1 })
  // @ts-expect-error not keyed
  tide.fire('single.pause', undefined, { key: 1 })
  // @ts-expect-error no such key
  tide.dismiss('side', 'top')
  // @ts-expect-error not keyed
  tide.dismiss('light', 1)
})

test('emitted events and their keys are inferred', () => {
  tide.on('upload.sent', (event, key) => {
    expectTypeOf(event).toEqualTypeOf<{ type: 'sent'; url: string }>()
    expectTypeOf(key).toEqualTypeOf<number>()
  })
  tide.on('single.*', ({ type }, key) => {
    expectTypeOf(type).toEqualTypeOf<'sent' | 'failed'>()
    expectTypeOf(key).toEqualTypeOf<undefined>()
  })
  // @ts-expect-error it takes this event, and does not emit it
  tide.on('upload.pause', () => {})
  // @ts-expect-error no machine
  tide.on('start.all', () => {})
})

test('hooks are inferred', function useChecks() {
  expectTypeOf(useFlow(['upload', 1])?.context).toEqualTypeOf<Context | undefined>()
  const file = useFlow(['upload', undefined], (snapshot) => snapshot.context.file)
  expectTypeOf(file).toEqualTypeOf<string | undefined>()
  expectTypeOf(useFlow('single').context).toEqualTypeOf<Context>()
  expectTypeOf(useFlowKeys('upload')).toEqualTypeOf<readonly number[]>()
  expectTypeOf(useFlowKeys('side')).toEqualTypeOf<readonly ('front' | 'back')[]>()
  useAction('upload.progress', 1).fire({ share: 1 })
  // @ts-expect-error no key
  useFlow('upload')
  // @ts-expect-error not keyed
  useFlow(['single', 1])
  // @ts-expect-error not keyed
  useFlowKeys('single')
})

test('a store whose modules are not known takes any of them', () => {
  const loose = null as unknown as Tide
  loose.spawn('any', { id: 1 })
  loose.fire('any.thing', undefined, { key: 1 })
  loose.on('any.thing', (event) => expectTypeOf(event.type).toEqualTypeOf<string>())
  loose.dismiss('any', 1)
})
