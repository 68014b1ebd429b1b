import { action, createTide, fromHandler, query } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import { describe, expect, test } from 'vitest'
import { setup } from 'xstate'
import { failureOf, storeOf } from './support'

const search =
  (policy) =>
  ({ clock, remote }) => {
    const api = remote({
      find: (text) => ['Oslo', 'Ottawa'].filter((city) => city.startsWith(text)),
    })
    const run = action(policy, async (text, { set, signal }) =>
      set('hits', await api.find(text, signal)),
    )
    const tide = storeOf(clock, { run }, { hits: [] })
    return {
      tide,
      steps: [() => tide.fire('app.run', 'O'), () => tide.fire('app.run', 'Os')],
      atRest: () => expect(tide.get('hits')).toEqual(['Oslo']),
    }
  }

const saves =
  (concurrency) =>
  ({ clock, remote }) => {
    let saved = ''
    const api = remote({ save: (text) => void (saved = text) })
    const save = action({ concurrency }, (text, { signal }) => api.save(text, { signal }))
    const tide = storeOf(clock, { save })
    return {
      tide,
      steps: [() => tide.fire('app.save', 'draft'), () => tide.fire('app.save', 'final')],
      atRest: () => expect(saved).toBe('final'),
    }
  }

const charge =
  (keyOf) =>
  ({ clock, remote }) => {
    const charges = new Set()
    const api = remote({ charge: (key) => void charges.add(key) })
    const pay = action({ retry: 2 }, (order) => api.charge(keyOf(order)))
    const tide = storeOf(clock, { pay })
    return {
      tide,
      steps: [() => tide.fire('app.pay', crypto.randomUUID())],
      always: () => expect(charges.size).toBeLessThan(2),
    }
  }

const reservation =
  (expiresIn) =>
  ({ clock, remote }) => {
    let isCharged = false
    const api = remote({ charge: () => void (isCharged = true) })
    const after = { 120_000: '#shop.expired' }
    const machine = setup({
      actors: { charge: fromHandler((_, { signal }) => api.charge(signal)) },
    }).createMachine({
      id: 'shop',
      initial: 'reserved',
      states: {
        reserved: {
          after: expiresIn === 'reserved' ? after : {},
          initial: 'card',
          states: {
            card: { after: expiresIn === 'card' ? after : {}, on: { pay: 'paying' } },
            paying: { invoke: { src: 'charge', onDone: '#shop.paid' } },
          },
        },
        expired: {},
        paid: {},
      },
    })
    const tide = createTide({ state: {}, clock, actions: { shop: machine } })
    return {
      tide,
      steps: [() => tide.fire('shop.pay')],
      atRest: async () =>
        expect((await tide.load('shop')).getSnapshot().value).toBe(isCharged ? 'paid' : 'expired'),
    }
  }

const profile =
  (setterOf) =>
  ({ clock, remote }) => {
    const api = remote({ profile: () => ({ name: 'Ada' }) })
    const app = {
      load: async (_, context) => setterOf(context)('profile', await api.profile()),
      signOut: (_, { reset }) => reset(),
    }
    const tide = storeOf(clock, app, { profile: null })
    return {
      tide,
      steps: [() => tide.fire('app.load'), () => tide.fire('app.signOut')],
      atRest: () => expect(tide.get('profile')).toBeNull(),
    }
  }

const likes =
  (asRead) =>
  ({ clock, remote }) => {
    let count = 0
    const api = remote({ like: () => void count++, load: () => count })
    const app = {
      like: action({ rollback: true }, (_, { set }) => {
        set('likes', (shown) => shown + 1)
        return api.like()
      }),
      load: asRead(async (_, { set }) => set('likes', await api.load())),
    }
    const tide = storeOf(clock, app, { likes: 0 })
    return {
      tide,
      steps: [() => tide.fire('app.like'), () => tide.fire('app.load')],
      always: () => void (tide.status('app.like').pending && expect(tide.get('likes')).toBe(1)),
      atRest: () => expect(tide.get('likes')).toBe(count),
    }
  }

const races = {
  'a slow old search result that shows': {
    faulty: search({}),
    cured: search({ concurrency: 'latest' }),
  },
  'two saves that reach the server in the wrong order': {
    faulty: saves('latest'),
    cured: saves('queue'),
  },
  'a retry that charges twice': {
    faulty: charge(() => crypto.randomUUID()),
    cured: charge((order) => order),
    options: { failures: 1 },
  },
  'a reservation that expires during a payment': {
    faulty: reservation('reserved'),
    cured: reservation('card'),
  },
  'a refetch that erases an optimistic like': {
    faulty: likes((handler) => handler),
    cured: likes((handler) => query({}, handler)),
  },
  'a profile that arrives after signing out': {
    faulty: profile(({ tide }) => tide.set),
    cured: profile(({ set }) => set),
  },
}

describe.each(Object.entries(races))('%s', (_, { faulty, cured, options }) => {
  test('is found, told and replayed', async () => {
    const { message, replay, cause } = await failureOf(faulty, options)
    const withoutIds = (text) => text.replace(/[\da-f-]{36}/g, '<id>')
    expect(withoutIds(message)).toMatchSnapshot()
    expect(cause.name).toBe('AssertionError')
    const replayed = await failureOf(faulty, { replay })
    expect(withoutIds(replayed.message)).toBe(withoutIds(message))
  })

  test('is cured in every order', async () => {
    const { runs, isComplete } = await explore(cured, options)
    expect(isComplete).toBe(true)
    expect(runs).toBeGreaterThan(1)
  })
})

test('the replay of a failure passes once a cure aborts the late request', async () => {
  const { replay } = await failureOf(search({}))
  const result = await explore(search({ concurrency: 'latest' }), { replay })
  expect(result).toEqual({ runs: 1, isComplete: false, unreached: [] })
})
