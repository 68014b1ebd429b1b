import { fromJS, List, Map, Record, Set } from 'immutable'
import { action, fromHandler, fromPath } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { expect, test } from 'vitest'
import { assign, createMachine } from 'xstate'
import { rejection } from '../support/helpers'
import { inspected, payload } from './client'

const hide = ['session.token']
const Session = Record({ token: '', user: '' })

test.each([
  ['plain objects', (token) => ({ token, user: 'ada' })],
  ['a Map', (token) => Map({ token, user: 'ada' })],
  ['a Record', (token) => Session({ token, user: 'ada' })],
])('a hidden path in %s is masked however it is written', async (_, session) => {
  const { tide, take, lastState } = inspected({ state: { session: session('secret1') } }, { hide })
  tide.set('session.token', 'secret2')
  tide.set('session', session('secret3'))
  tide.set([], { session: session('secret4') })
  tide.reset({ session: session('secret5') })
  const events = await take()
  expect(JSON.stringify(events)).not.toContain('secret')
  expect(lastState(events)).toEqual({ session: { token: '[hidden]', user: 'ada' } })
  expect(payload(events, 'set session').value).toEqual({ token: '[hidden]', user: 'ada' })
  expect(payload(events, 'set session.token').value).toBe('[hidden]')
  expect(tide.get('session.token')).toBe('secret5')
})

test('the keys below a hidden path are hidden too', async () => {
  const { tide, take, arrows } = inspected({ state: fromJS({ keys: {} }) }, { hide: ['keys'] })
  tide.set('keys.secret1', 'secret2')
  tide.set([], fromJS({ keys: { secret3: 1, secret4: 2 } }))
  tide.remove('keys.secret3')
  const events = await take()
  expect(JSON.stringify(events)).not.toContain('secret')
  expect(arrows(events)).toEqual([' > store: set keys', ' > store: set', ' > store: remove keys'])
  expect(payload(events, 'set').changes).toEqual([
    { op: 'replace', path: 'keys', value: '[hidden]' },
  ])
})

test('both spellings of a key, list items and keys with dots can be hidden', async () => {
  const state = {
    byId: Map().set(5, 'secret1').set('5', 'secret2').set(6, 'shown'),
    list: List(['shown', 'secret3']),
    'a.b': 'secret4',
  }
  const { tide, take, lastState } = inspected({ state }, { hide: ['byId.5', 'list.1', ['a.b']] })
  tide.set(['list', 1], 'secret5')
  const events = await take()
  expect(JSON.stringify(events)).not.toContain('secret')
  expect(lastState(events)).toMatchObject({ byId: { 6: 'shown' }, list: ['shown', '[hidden]'] })
})

test('a class instance or native Map that holds a hidden path is hidden whole', async () => {
  class Account {
    token = 'secret1'
  }
  const state = { a: new Account(), b: new globalThis.Map([['token', 'secret2']]), c: 1 }
  const { take, lastState } = inspected({ state }, { hide: ['a.token', 'b.token', 'c.token'] })
  expect(lastState(await take())).toEqual({ a: '[hidden]', b: '[hidden]', c: 1 })
})

test('they are hidden also before the secret is put in them, and so is a Set', async () => {
  class Account {}
  const state = { a: new Account(), b: new globalThis.Map(), c: Set([{ token: 'secret1' }]), n: 0 }
  const { tide, take, lastState } = inspected(
    { state },
    { hide: ['a.token', 'b.token', 'c.0.token'] },
  )
  state.a.token = 'secret2'
  state.b.set('token', 'secret3')
  tide.set('n', 1)
  expect(lastState(await take())).toEqual({ a: '[hidden]', b: '[hidden]', c: '[hidden]', n: 1 })
})

test('many changes inside a hidden path do not crowd out the others', async () => {
  const { tide, take } = inspected({ state: { keys: [], n: 0 } }, { hide: ['keys'] })
  tide.set([], { keys: Array(60).fill('secret'), n: 1 })
  expect(payload(await take(), 'set').changes.map(({ path }) => path)).toEqual(['keys', 'n'])
})

test('a hidden path that is missing is not made up, and the root can be hidden', async () => {
  const missing = inspected({ state: { session: {} } }, { hide })
  expect(missing.lastState(await missing.take())).toEqual({ session: {} })
  const root = inspected({ state: { a: 'secret1' } }, { hide: [[]] })
  root.tide.set('secret2', 1)
  const events = await root.take()
  expect(root.lastState(events)).toBe('[hidden]')
  expect(JSON.stringify(events)).not.toContain('secret')
})

test('loaders, policies, rollbacks, watchers and snapshots as results leak nothing', async () => {
  const machine = createMachine({
    invoke: { src: fromPath('session', 'sessionChanged') },
    initial: 'idle',
    states: {
      idle: { on: { go: 'busy' } },
      busy: { invoke: { src: fromHandler((_, { set }) => set('session.token', 'secret2')) } },
    },
  })
  const auth = {
    go: (_, { fire }) => fire('flow.go'),
    store: (_, { tide }) => tide,
    renew: action({ rollback: true, concurrency: 'queue' }, (_, { set }) => {
      set('session', { token: 'secret3' })
      throw new Error('Refused')
    }),
  }
  const { tide, take } = inspected(
    {
      state: { session: { token: 'secret1' } },
      actions: { auth: async () => auth, flow: machine },
    },
    { hide },
  )
  await tide.fire('auth.go')
  await tide.fire('auth.store')
  await rejection(tide.fire('auth.renew'))
  const events = await take()
  expect(JSON.stringify(events)).not.toContain('secret')
  expect(payload(events, 'sessionChanged').value).toEqual({ token: '[hidden]' })
  expect(payload(events, 'auth.go succeeded').result).toMatchObject({ value: 'busy' })
})

test("Stately's sanitizeEvent and sanitizeContext reach every copy in payloads and contexts", async () => {
  const login = createMachine({
    context: { password: 'secret1' },
    initial: 'idle',
    states: {
      idle: { on: { submit: { target: 'busy', actions: assign(({ event }) => event) } } },
      busy: {
        invoke: {
          src: fromHandler(async () => 'secret3'),
          input: ({ context }) => context.password,
          onDone: 'idle',
        },
      },
    },
  })
  const { tide, take, snapshots } = inspected({ actions: { login } }, undefined, {
    sanitizeEvent: ({ type }) => ({ type }),
    sanitizeContext: (context) => ({ ...context, password: undefined }),
  })
  await tide.fire('login.submit', { password: 'secret2' })
  const events = await take()
  expect(snapshots(events, 'login').map(({ value }) => value)).toEqual(['idle', 'busy', 'idle'])
  expect(JSON.stringify(events)).not.toContain('secret')
})

test('loading and saving show their chart, and none of the saved text', async () => {
  const items = new globalThis.Map()
  const storage = {
    getItem: async (key) => items.get(key) ?? null,
    setItem: async (key, text) => void items.set(key, text),
    removeItem: async (key) => void items.delete(key),
  }
  for (const token of ['secret1', 'secret2']) {
    const { tide, take, actors } = inspected({ state: { session: {} } }, { hide })
    const saving = persist(tide, { key: 'app', storage })
    await saving.ready
    tide.set('session.token', token)
    await saving.flush()
    const events = await take()
    expect(items.get('app')).toContain(token)
    expect(actors(events)[1]).toContain('persist')
    expect(JSON.stringify(events)).not.toContain('secret')
  }
})
