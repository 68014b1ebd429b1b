import { createTide, query } from 'tide-machine'
import type { ActionContext, Tide } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { expectTypeOf, test } from 'vitest'

const state = { titles: {} as Record<string, string> }
type Context = ActionContext<typeof state>

const post = {
  load: query(
    {
      has: (slug, get) => expectTypeOf(get(['titles', slug])).not.toBeAny(),
      forget: (slug, { remove }) => remove(['titles', slug]),
    },
    async (slug: string, { set }: Context) => (set(['titles', slug], ''), slug.length),
  ),
  feed: query({ key: ({ tag }) => ({ tag }) }, async (data: { tag: string; token: string }) => [
    data.tag,
  ]),
  me: query({}, async (_: void, { get }: Context) => get('titles')),
  like: (slug: string) => slug,
}
const tide = createTide({ state, actions: { post, lazy: async () => post } })
const { useQuery } = createHooks(tide)

test('a query is fired and called as its handler is', () => {
  expectTypeOf(tide.fire('post.load', 'a')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(post.load).parameter(0).toEqualTypeOf<string>()
  expectTypeOf(tide).toExtend<Tide<typeof state, { post: typeof post }>>()
})

test('useQuery and keepFresh take a query’s name and data', () => {
  expectTypeOf(useQuery('lazy.load', 'a', { suspend: true }).data).toEqualTypeOf<
    number | undefined
  >()
  expectTypeOf(useQuery('post.load', 'a').refetch).toEqualTypeOf<() => Promise<number>>()
  useQuery('post.me')
  useQuery('post.me', undefined, { enabled: false })
  expectTypeOf(tide.keepFresh('post.me')).toEqualTypeOf<() => void>()
  // @ts-expect-error no query
  useQuery('post.like', 'a')
  // @ts-expect-error no query
  tide.keepFresh('post.like', 'a')
  // @ts-expect-error the wrong data
  useQuery('post.load', 1)
  // @ts-expect-error the data of one of two names
  useQuery('post.load' as 'post.load' | 'post.feed', 'a')
  // @ts-expect-error the data of one of two names
  tide.keepFresh('post.load' as 'post.load' | 'post.feed', 'a')
  // @ts-expect-error no such option
  useQuery('post.load', 'a', { suspense: true })
  // @ts-expect-error no data
  tide.keepFresh('post.load')
})

test('invalidate, status and cancel take a query’s key', () => {
  tide.invalidate()
  tide.invalidate('post.load')
  tide.invalidate('post.feed', { tag: 'a' })
  tide.cancel('lazy.feed', { tag: 'a' })
  expectTypeOf(tide.status('post.feed', { tag: 'a' }).data).toEqualTypeOf<string[] | undefined>()
  // @ts-expect-error another key
  tide.invalidate('post.feed', { page: 1 })
  // @ts-expect-error no query
  tide.invalidate('post.like')
  // @ts-expect-error an action's key is a name or a number
  tide.status('post.like', { tag: 'a' })
})

test('the options see the handler’s data and state', () => {
  // @ts-expect-error no such path
  query({ has: (_, get) => get('title') }, (_: void, { get }: Context) => get())
  // @ts-expect-error no such field
  query({ key: (data) => data.id }, (data: { slug: string }) => data)
})
