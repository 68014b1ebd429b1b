import { deserialize, persist, serialize } from 'tide-machine/persist'
import { onTestFinished, vi } from 'vitest'
import { deferred, setUp, tick } from '../support/helpers'

/** Longer than the throttle. */
export const PAUSE = 1000

export function memoryStorage(initial = {}) {
  const items = new Map(Object.entries(initial))
  return {
    items,
    getItem: vi.fn((key) => items.get(key) ?? null),
    setItem: vi.fn((key, text) => void items.set(key, text)),
    removeItem: vi.fn((key) => void items.delete(key)),
  }
}

/** A storage whose operations wait in `pending` until the test runs or fails them. */
export function slowStorage(inner = memoryStorage()) {
  const pending = []
  const delay =
    (name) =>
    (...args) => {
      const { promise, resolve, reject } = deferred()
      const end = (settle) => {
        pending.splice(pending.indexOf(operation), 1)
        settle()
        return tick()
      }
      const operation = {
        name,
        run: () => end(() => resolve(inner[name](...args))),
        fail: (error) => end(() => reject(error)),
      }
      pending.push(operation)
      return promise
    }
  return {
    items: inner.items,
    pending,
    getItem: delay('getItem'),
    setItem: delay('setItem'),
    removeItem: delay('removeItem'),
    async drain() {
      await tick()
      while (pending.length) await pending[0].run()
    },
  }
}

/** One start of an app: a store that saves to `storage` under the key "app". */
export function start(storage, { state = {}, actions, ...options } = {}) {
  const { tide, errors, clock } = setUp({ state, actions })
  const saving = persist(tide, { key: 'app', storage, ...options })
  return { tide, errors, clock, saving, pause: () => clock.increment(PAUSE) }
}

/** The storage that a release would leave behind with this state. */
export function storageWith(state, { version = 1, records } = {}) {
  const item = { ...JSON.parse(serialize(state, { records })), version }
  return memoryStorage({ app: JSON.stringify(item) })
}

export const savedIn = (storage, records) => deserialize(storage.items.get('app'), { records })

/** Replaces BroadcastChannel. Messages wait in `inFlight` until the test delivers or drops them. */
export function fakeNetwork() {
  const channels = new Set()
  const inFlight = []
  const network = {
    inFlight,
    posts: 0,
    channels,
    deliver(index = 0) {
      const [{ to, data }] = inFlight.splice(index, 1)
      if (channels.has(to)) to.onmessage({ data })
    },
    deliverAll() {
      while (inFlight.length) network.deliver()
    },
  }
  class Channel {
    constructor(name) {
      channels.add(Object.assign(this, { name }))
    }
    postMessage(data) {
      network.posts++
      for (const to of channels)
        if (to !== this && to.name === this.name) inFlight.push({ to, data })
    }
    close() {
      channels.delete(this)
    }
  }
  vi.stubGlobal('BroadcastChannel', Channel)
  onTestFinished(() => void vi.unstubAllGlobals())
  return network
}

/** Lets the tabs save and talk until all is quiet. Fails if they never stop. */
export async function settleTabs(network, tabs, storages = []) {
  for (let round = 0; round < 12; round++) {
    const { posts } = network
    network.deliverAll()
    tabs.forEach((tab) => tab.pause())
    for (const storage of storages) await storage.drain()
    if (round && network.posts === posts && !network.inFlight.length) return
  }
  throw new Error('The tabs echo')
}

/** Gives the test a `window` and a `document` whose events it sends. */
export function fakePage() {
  const document = Object.assign(new EventTarget(), { visibilityState: 'visible' })
  const window = new EventTarget()
  vi.stubGlobal('document', document)
  vi.stubGlobal('window', window)
  onTestFinished(() => void vi.unstubAllGlobals())
  const become = (visibilityState) =>
    Object.assign(document, { visibilityState }).dispatchEvent(new Event('visibilitychange'))
  return {
    hide: () => become('hidden'),
    show: () => become('visible'),
    leave: () => window.dispatchEvent(new Event('pagehide')),
    unload: () => window.dispatchEvent(new Event('beforeunload')),
    freeze: () => document.dispatchEvent(new Event('freeze')),
  }
}

/** As `start`, on a slow storage whose first read has ended. */
export async function startSlow(options) {
  const storage = slowStorage()
  const app = start(storage, options)
  await storage.drain()
  return { ...app, storage }
}
