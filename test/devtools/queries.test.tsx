// @vitest-environment jsdom
import { expect, test } from 'vitest'
import { posts } from '../inspect/posts'
import { setUp } from '../support/helpers'
import { choose, click, expectLines, litStates, mount, openTab } from './panel'
import { panel, shadow, type, until } from './panel'

function watch(props = {}) {
  const app = posts()
  const store = setUp(app.options)
  mount(store.tide, props, 'Queries')
  return { ...app, ...store }
}

const expectKeys = (expected) =>
  until(() =>
    expect(
      panel()
        .queryAllByRole('option')
        .map((line) => line.textContent.replace(/\s+/g, ' ')),
    ).toEqual(expected),
  )
const remark = () => shadow().querySelector('[role=tabpanel]:not([hidden]) .remark').textContent

test('each key is listed with its state and watchers, until it is forgotten', async () => {
  const { tide, clock, reads } = watch()
  expect(panel().getByText('Each key of a query will appear here.')).toBeTruthy()
  const stops = [1, 1, 2].map((id) => tide.keepFresh('post.load', id))
  await expectKeys(['post.load 1 fetching 2', 'post.load 2 fetching 1'])
  reads[0].resolve({ likes: 3 })
  reads[1].reject(new Error('Gone'))
  await expectKeys(['post.load 1 fresh 2', 'post.load 2 failed 1'])

  choose(1)
  expect(panel().getByRole('alert').textContent).toBe('Error: Gone')
  await until(() => expect(litStates()).toEqual(['query', 'failed']))
  type('Filter queries', 'fresh')
  await expectKeys(['post.load 1 fresh 2'])
  type('Filter queries', '')

  stops.forEach((stop) => stop())
  clock.increment(1000)
  await expectKeys(['post.load 1 stale 0', 'post.load 2 failed 0'])
  clock.increment(600_000)
  await expectKeys([])
  expect(panel().getByText('That key has been forgotten.')).toBeTruthy()
})

test('it says when an answer was held back, where, and by which call', async () => {
  const { tide, reads, likes } = watch()
  tide.keepFresh('post.load', 1)
  tide.fire('post.like', 1)
  reads[0].resolve({ likes: 3 })
  await expectKeys(['post.load 1 waiting held back by post.like 1'])
  choose(0)
  expect(remark()).toBe('The last answer was held back at posts.1.likes by post.like')

  likes[0].resolve()
  await until(() => reads[1].resolve({ likes: 4 }))
  await expectKeys(['post.load 1 fresh 1'])
  expect(remark()).toMatch(/^An earlier answer was held back/)

  openTab('Calls')
  await expectLines([
    'post.load 1 | success held back',
    'post.like | success',
    'post.load 1 | success',
  ])
  choose(0)
  click('button', 'post.like')
  expect(panel().getByRole('heading', { level: 2 }).textContent).toBe('post.like')
})

test('a write outside any call is named as that, and a hidden path is not entered', async () => {
  const { tide, reads } = watch({ hide: ['posts'] })
  tide.keepFresh('post.load', 1)
  tide.set('posts.1.secret', true)
  reads[0].resolve({ likes: 3 })
  await expectKeys(['post.load 1 fetching held back by a write 1'])
  choose(0)
  expect(remark()).toBe('The last answer was held back at posts by a write outside any call')
})

test('the note outlasts the history of calls, but not the key', async () => {
  const { tide, reads } = watch()
  tide.keepFresh('post.load', 1)
  tide.fire('post.like', 1)
  reads[0].resolve({ likes: 3 })
  await expectKeys(['post.load 1 waiting held back by post.like 1'])
  openTab('Calls')
  click('button', 'Clear the history')
  openTab('Queries')
  await expectKeys(['post.load 1 waiting held back by post.like 1'])
  tide.reset()
  await expectKeys(['post.load 1 fetching 1'])
})

test('thousands of keys render a screenful', async () => {
  const { tide } = watch()
  for (let id = 0; id < 2000; id++) tide.fire('post.load', id)
  await until(() => panel().getByText('2,000 keys'))
  expect(panel().getAllByRole('option')).toHaveLength(20)
})
