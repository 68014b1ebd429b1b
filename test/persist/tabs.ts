import { List, OrderedMap, Record } from 'immutable'
import { beforeEach, expect } from 'vitest'
import { fakeNetwork, memoryStorage, settleTabs } from './support'
import { start, storageWith } from './support'

export const Todo = Record({ title: '', done: false })
export const records = { Todo }
export const todos = OrderedMap({ a: Todo({ title: 'a' }), b: Todo({ title: 'b' }) })
export const state = { todos, list: List([1, 2, 3]), look: { theme: 'light', size: 1 }, count: 0 }

/** New for each test. */
export let network, storage
beforeEach(() => {
  network = fakeNetwork()
  storage = memoryStorage()
})

export const openTab = (options, own = storage) =>
  start(own, { state, records, sync: true, ...options })
export const openTabs = (count, options) => Array.from({ length: count }, () => openTab(options))

export async function expectEverywhere(tabs, path, expected) {
  await settleTabs(network, tabs)
  for (const { tide, errors } of [...tabs, openTab()]) {
    expect([tide.get(path), errors]).toEqual([expected, []])
  }
}

/** Two tabs that have loaded a user's data. */
export function signedIn(options) {
  storage = storageWith({ ...state, count: 5 }, { records })
  return openTabs(2, options)
}

/** What every tab, and one that opens afterwards, ends with. */
export async function agreed(tabs, options, path) {
  await settleTabs(network, tabs)
  const [first, ...others] = [...tabs, openTab(options)].map(({ tide }) => tide.get(path))
  expect(others).toEqual(others.map(() => first))
  expect(tabs.flatMap(({ errors }) => errors)).toEqual([])
  return first
}
