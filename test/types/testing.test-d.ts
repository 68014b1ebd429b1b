import { createTide } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import type { ExploreFailure, ExploreResult, Remote } from 'tide-machine/testing'
import { expectTypeOf, test } from 'vitest'

test('remote makes each function return a promise', () => {
  const server = {
    likes: 0,
    ids: new Set<string>(),
    like: (id: string) => id.length,
    load: async () => ['a'],
    users: { count: 0, get: (id: number) => `${id}` },
  }
  const result = explore(({ clock, remote }) => {
    const api = remote(server)
    expectTypeOf(api.like).toEqualTypeOf<(id: string) => Promise<number>>()
    expectTypeOf(api.load).toEqualTypeOf<() => Promise<string[]>>()
    expectTypeOf(api.users.get).toEqualTypeOf<(id: number) => Promise<string>>()
    expectTypeOf(api.ids).toEqualTypeOf<Set<string>>()
    expectTypeOf(api.likes).toEqualTypeOf<number>()
    expectTypeOf(remote(server.like)).toEqualTypeOf<(id: string) => Promise<number>>()
    // @ts-expect-error: not a server
    remote('/api')
    return { tide: createTide({ state: {}, clock }), steps: [() => api.like('a')] }
  })
  expectTypeOf(result).toEqualTypeOf<Promise<ExploreResult>>()
  expectTypeOf<ExploreFailure['replay']>().toEqualTypeOf<string>()
})

test('a function from Request to Response stands in for fetch', () => {
  expectTypeOf<Remote<(request: Request) => Response>>().toExtend<typeof fetch>()
  expectTypeOf<Remote<(request: Request) => Promise<Response>>>().toExtend<typeof fetch>()
  expectTypeOf<Remote<() => Response>>().toEqualTypeOf<() => Promise<Response>>()
})

test('options and scenarios are checked', () => {
  const tide = createTide({ state: {} })
  // @ts-expect-error: misspelt
  explore(() => ({ tide }), { failure: 1 })
  // @ts-expect-error: no store
  explore(() => ({ steps: [] }))
  // @ts-expect-error: a step is a function
  explore(() => ({ tide, steps: [tide.settled()] }))
  explore(async () => ({ tide, moves: { wait: tide.settled } }))
})
