import { action, query } from 'tide-machine'
import { expect, test } from 'vitest'
import { manual, tick } from '../support/helpers'
import { settleTabs, slowStorage, start, storageWith } from './support'
import { network, storage } from './tabs'

function openApp(own, options?) {
  const [reads, likes] = [manual(), manual((_, { set }) => set('post.likes', (n) => n + 1))]
  const load = query(
    { keep: 10, forget: (_, { remove }) => remove('post') },
    async (data, context) => context.set('post', await reads.handler(data, context)),
  )
  const actions = { q: { load, like: action({ rollback: true }, likes.handler) } }
  const answer = (post) => (reads.runs.at(-1).resolve(post), tick())
  return { ...start(own, { actions, ...options }), reads: reads.runs, answer }
}

test('saved data that arrives during a request is no change', async () => {
  const slow = slowStorage(storageWith({ post: { likes: 1 } }))
  const { tide, reads, answer } = openApp(slow)
  tide.fire('q.load')
  await slow.drain()
  await answer({ likes: 2 })
  expect([tide.get('post'), reads.length]).toEqual([{ likes: 2 }, 1])
})

test('an answer that a like holds back is saved without the like', async () => {
  const { tide, saving, answer } = openApp(storage, { state: { post: { likes: 0, title: 'Old' } } })
  tide.fire('q.like')
  tide.fire('q.load')
  await answer({ likes: 1, title: 'New' })
  await saving.flush()
  expect(openApp(storage).tide.get('post')).toEqual({ likes: 0, title: 'New' })
})

test('a key that another tab forgets is loaded again where it is watched', async () => {
  const tabs = [1, 2].map(() => openApp(storage, { sync: true }))
  tabs[0].tide.keepFresh('q.load')
  await tabs[0].answer({ likes: 1 })
  await settleTabs(network, tabs)
  tabs[1].tide.fire('q.load')
  await tabs[1].answer({ likes: 1 })
  tabs[1].clock.increment(10)
  await settleTabs(network, tabs)
  expect(tabs[0].reads).toHaveLength(2)
})
