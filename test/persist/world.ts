import { action } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { vi } from 'vitest'
import { manual, tick } from '../support/helpers'
import { fakeNetwork, fakePage, memoryStorage, slowStorage, start } from './support'

export const busy = new Error('Storage is busy')

/** Web Locks, for one name. */
function fakeLocks() {
  let last = Promise.resolve()
  return { request: (_, callback) => (last = last.then(callback)) }
}

/** Three tabs on one storage. The test decides when each timer, operation and message happens. */
export function createWorld(state, { kind }) {
  const [network, shared] = [fakeNetwork(), memoryStorage()]
  const locks = kind === 'locked' ? fakeLocks() : undefined
  let now = Date.UTC(2030, 0)
  vi.spyOn(Date, 'now').mockImplementation(() => now)
  const errors = []

  function open() {
    const page = fakePage()
    window.navigator = { locks }
    const inner = { ...shared, setItem: vi.fn(shared.setItem.getMockImplementation()) }
    const storage = kind === 'synchronous' ? { ...inner, pending: [] } : slowStorage(inner)
    const { handler, runs } = manual((write, context) => write(context))
    const actions = { app: { attempt: action({ rollback: true }, handler) } }
    const tab = start(storage, { state, actions })
    errors.push(tab.errors)
    return { ...tab, page, inner, storage, runs, history: createHistory(tab.tide) }
  }

  const tabs = [open(), open(), open()]
  /** The storages of pages that have gone. Nothing more of theirs happens. */
  const gone = []

  /** Runs storage operations until none is left. A tab may be waiting for another's lock. */
  async function drain() {
    await tick()
    const storages = [...gone, ...tabs.map(({ storage }) => storage)]
    for (let next; (next = storages.find(({ pending }) => pending.length));) {
      await (gone.includes(next) ? next.pending[0].fail(busy) : next.pending[0].run())
    }
  }

  const mend = ({ inner }) =>
    inner.setItem.mockReset().mockImplementation(shared.setItem.getMockImplementation())

  async function flush(tab) {
    const flushed = tab.saving.flush()
    await drain()
    await flushed.catch(() => flush(tab))
  }

  return {
    tabs,
    shared,
    drain,
    flush,
    errors: () => errors.flat().filter(({ error }) => error !== busy),
    jump: (ms) => void (now += ms),
    deliver: (index) => network.inFlight.length && network.deliver(index % network.inFlight.length),
    reset(tab, to) {
      mend(tab)
      tab.isResetting = true
      tab.tide.reset(to)
      tab.saving.flush().then(
        () => (tab.isResetting = false),
        () => {},
      )
    },
    /** Not for a reset, which then removes the item: other tests follow that. */
    fail({ storage, inner, isResetting }) {
      if (isResetting) return
      if (kind !== 'synchronous') return storage.pending[0]?.fail(busy)
      inner.setItem.mockImplementationOnce(() => {
        throw busy
      })
    },
    /** The page goes, and only the writes that it has begun by then still happen. */
    async reload(index) {
      const { page, storage, tide } = tabs[index]
      mend(tabs[index])
      await drain()
      page.leave()
      for (const { name, run } of [...storage.pending]) if (name === 'setItem') await run()
      tide.stop()
      gone.push(storage)
      tabs[index] = open()
      await drain()
    },
    /** Every tab saves and hears of every other. Fails if they never stop talking. */
    async settle() {
      for (const tab of tabs) await flush(tab)
      for (let round = 0; round < 12; round++) {
        const { posts } = network
        network.deliverAll()
        await drain()
        for (const tab of tabs) await flush(tab)
        if (network.posts === posts) return
      }
      throw new Error('The tabs echo')
    },
  }
}
