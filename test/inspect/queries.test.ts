import { connectReduxDevtools, toStately } from 'tide-machine/inspect'
import { expect, test } from 'vitest'
import { setUp, tick } from '../support/helpers'
import { createClient, inspected, payload } from './client'
import { installExtension } from './extension'
import { logged } from './log'
import { posts } from './posts'

/** An answer that meets an unfinished like. */
async function overtake(tide, reads) {
  const loading = tide.fire('post.load', 1)
  tide.fire('post.like', 1)
  reads[0].resolve({ likes: 3, title: 'Tides' })
  await loading
}

test("Stately shows a key's chart under its module, and its request as any call", async () => {
  const { options, reads } = posts()
  const { tide, clock, take, actors, arrows, snapshots } = inspected(options)
  await take()
  const fires = [tide.fire('post.load', 1), tide.fire('post.load', 1)]
  reads[0].resolve({ likes: 5 })
  await Promise.all(fires)
  clock.increment(1000)
  const events = await take()
  expect(actors(events)).toContain('post / post.load[1]')
  const { definition } = events.find(({ name }) => name === 'post.load[1]')
  expect(JSON.parse(definition).states).toHaveProperty('waiting')
  expect(snapshots(events, 'post.load[1]').map(({ value }) => value)).toEqual([
    'empty',
    'fetching',
    'fresh',
    'stale',
  ])
  expect(arrows(events).filter((arrow) => !arrow.includes('[1]'))).toEqual([
    'store > post: post.load',
    'store > post: post.load',
    'post.load > store: set posts.1',
    'post.load > post: post.load succeeded',
    'post.load > post: post.load succeeded',
  ])
})

test('an inspector that comes late learns of the keys', async () => {
  const { tide } = setUp(posts().options)
  tide.keepFresh('post.load', 'a')
  const { inspector, take, actors } = createClient()
  tide.actor.system.inspect(toStately(inspector))
  tide.set('n', 1)
  expect(actors(await take())).toContain('post / post.load[a]')
})

test.each([
  [[], 'posts.1.likes by post.like'],
  [['posts.1'], 'posts.1 by post.like'],
])('Stately and the console say what held an answer back (hiding %j)', async (hide, text) => {
  const { options, reads } = posts()
  const { inspector, take } = createClient()
  const { tide, groups } = logged({ ...options, inspect: toStately(inspector, { hide }) }, { hide })
  await overtake(tide, reads)
  const events = await take()
  expect(payload(events, 'post.load succeeded').heldBack).toEqual([text])
  expect(groups[0].title).toMatch(/^post.load succeeded/)
  expect(groups[0].lines).toContainEqual(['held back', text])
  expect(JSON.stringify([events, groups]).includes('Tides')).toBe(!hide.length)
})

test('Redux DevTools lists an answer under its query, with the value that landed', async () => {
  const { options, reads } = posts()
  const monitor = installExtension()
  const { tide } = setUp(options)
  connectReduxDevtools(tide)
  await overtake(tide, reads)
  await tick()
  expect(monitor.log.at(-1)).toMatchObject({
    type: 'post.load',
    value: { likes: 4, title: 'Tides' },
  })
})
