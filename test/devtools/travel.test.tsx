// @vitest-environment jsdom
import { createHistory } from 'tide-machine/history'
import { persist } from 'tide-machine/persist'
import { expect, onTestFinished, test } from 'vitest'
import { memoryStorage } from '../persist/support'
import { setUp } from '../support/helpers'
import { choose, click, expectLines, mount, openTab, panel, rows, run, until } from './panel'

const counter = { add: (amount, { set }) => set('count', (count) => count + amount) }

/** Counts to 111 in three calls, and shows the state after the first. */
async function goBack(addOn?) {
  const { tide, clock } = setUp({ state: { count: 0 }, actions: { counter } })
  const added = addOn?.(tide)
  const view = mount(tide, {}, 'Calls')
  for (const amount of [1, 10, 100]) tide.fire('counter.add', amount)
  await expectLines(Array(3).fill('counter.add | success'))
  choose(0)
  click('button', 'the state after')
  return { tide, clock, view, added }
}

test('going back shows the app an earlier state, and returning brings what happened since', async () => {
  const { tide } = await goBack()
  expect(tide.get('count')).toBe(1)
  expect(panel().getByRole('status').textContent).toBe('The app shows the state after counter.add')
  await run(() => tide.fire('counter.add', 1000))
  openTab('State')
  expect(rows('State')).toEqual(['count: 1'])

  click('button', 'Return to the present')
  expect(tide.get('count')).toBe(1111)
  expect(rows('State')).toEqual(['count: 1111'])
  expect(panel().queryByRole('status')).toBeNull()
})

test('Earlier and Later step through the states and stop at the ends', async () => {
  const { tide } = await goBack()
  const seen = ['Earlier', 'Earlier', 'Later', 'Later', 'Later', 'Later'].map((name) => {
    click('button', name)
    return tide.get('count')
  })
  expect(seen).toEqual([0, 0, 1, 11, 111, 111])
})

test('closing the panel returns to the present', async () => {
  const { tide } = await goBack()
  click('button', 'Close the panel')
  await until(() => expect(tide.get('count')).toBe(111))
})

test('unmounting the panel returns to the present', async () => {
  const { tide, view } = await goBack()
  view.unmount()
  expect(tide.get('count')).toBe(111)
})

test('going back adds nothing to the undo history', async () => {
  const { tide, added: history } = await goBack(createHistory)
  click('button', 'Return to the present')
  const seen = []
  while (history.getSnapshot().canUndo) {
    history.undo()
    seen.push(tide.get('count'))
  }
  expect(seen).toEqual([11, 1, 0])
})

test('an earlier state is never saved, and nothing is while it shows', async () => {
  const saved = []
  const storage = { getItem: () => null, setItem: (_, text) => saved.push(text), removeItem() {} }
  const { tide, clock, added } = await goBack((store) =>
    persist(store, { key: 'app', storage, sync: false }),
  )
  onTestFinished(added.stop)
  const before = saved.length
  await run(() => tide.fire('counter.add', 1000))
  await run(() => clock.increment(60_000))
  expect(saved).toHaveLength(before)

  click('button', 'Return to the present')
  await run(added.flush)
  expect([...new Set(saved.slice(before))]).toEqual([expect.stringContaining('1111')])
})

test('other tabs hear nothing while an earlier state shows, and then only the present', async () => {
  const heard = []
  const otherTab = new BroadcastChannel('tide-machine:tabs')
  const marker = new BroadcastChannel('tide-machine:tabs')
  otherTab.onmessage = ({ data }) => heard.push(data)
  onTestFinished(() => [otherTab, marker].forEach((channel) => channel.close()))
  /** Messages arrive in order, so all that were sent have come once a later one has. */
  async function takeHeard() {
    marker.postMessage('end')
    await until(() => expect(heard.at(-1)).toBe('end'))
    return heard.splice(0).slice(0, -1)
  }
  const storage = memoryStorage()
  const { tide, clock, added } = await goBack((store) =>
    persist(store, { key: 'tabs', storage, sync: true }),
  )
  onTestFinished(added.stop)
  click('button', 'Earlier')
  await run(() => tide.fire('counter.add', 1000))
  await run(() => clock.increment(60_000))
  expect(await takeHeard()).toEqual([])

  click('button', 'Return to the present')
  await run(() => clock.increment(60_000))
  expect(await takeHeard()).toEqual([expect.stringContaining('1111')])
})
