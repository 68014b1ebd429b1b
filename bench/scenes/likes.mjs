// Two likes and a refetch, in every order of the clicks, the server's work and its answers.
import { deepEqual } from 'node:assert/strict'
import { setImmediate } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import { MutationObserver, QueryClient, QueryObserver } from '@tanstack/query-core'
import { action, createTide, query } from 'tide-machine'
import { printTable } from '../measure.mjs'
import { everyOrder } from '../orders.mjs'

const ignore = () => {}

function tideApp(api, isQuery) {
  const read = async (_, { set, signal }) => set('post', await api.read(signal))
  const load = isQuery ? query({}, read) : action({ concurrency: 'latest' }, read)
  const like = action({ rollback: true }, async (_, { set }) => {
    set('post.likes', (likes) => likes + 1)
    await api.like()
  })
  const tide = createTide({ state: {}, actions: { post: { load, like } }, onError: ignore })
  if (isQuery) tide.keepFresh('post.load')
  else tide.fire('post.load')
  return {
    shown: () => tide.get('post'),
    like: () => tide.fire('post.like'),
    refetch: () => (isQuery ? tide.invalidate('post.load') : tide.fire('post.load')),
    stop: tide.stop,
  }
}

/** The guide "Optimistic Updates", through the cache: cancel, keep a copy, restore it, invalidate. */
function tanStackApp(api, waitsForLast) {
  const client = new QueryClient()
  const queryKey = ['post']
  const refetch = () => client.invalidateQueries({ queryKey })
  const observer = new QueryObserver(client, {
    queryKey,
    queryFn: ({ signal }) => api.read(signal),
  })
  const unsubscribe = observer.subscribe(ignore)
  const liking = new MutationObserver(client, {
    mutationFn: api.like,
    async onMutate() {
      await client.cancelQueries({ queryKey })
      const previous = client.getQueryData(queryKey)
      client.setQueryData(queryKey, (post) => ({ ...post, likes: post.likes + 1 }))
      return { previous }
    },
    onError: (_error, _data, { previous }) => void client.setQueryData(queryKey, previous),
    onSettled() {
      if (!waitsForLast || client.isMutating() === 1) refetch()
    },
  })
  return {
    shown: () => observer.getCurrentResult().data,
    like: () => liking.mutate().catch(ignore),
    refetch,
    stop: () => (unsubscribe(), client.clear()),
  }
}

/** A server whose every move waits in `moves` for its turn. It may refuse one like. */
function createServer() {
  const server = { post: { title: 'Draft', likes: 0 }, moves: new Set(), refusalsTold: 0 }
  let mayRefuse = true
  const later = (move) => (server.moves.add(move), move)
  server.api = {
    read: (signal) =>
      new Promise((resolve, reject) => {
        let move = later(() => {
          const copy = { ...server.post }
          move = later(() => resolve(copy))
        })
        signal.addEventListener('abort', () => (server.moves.delete(move), reject(signal.reason)))
      }),
    like: () =>
      new Promise((resolve, reject) =>
        later((choose) => {
          if (mayRefuse && choose([false, true])) {
            mayRefuse = false
            later(() => (server.refusalsTold++, reject(new Error('Refused'))))
          } else {
            server.post.likes++
            later(() => resolve())
          }
        }),
      ),
  }
  return server
}

async function play(createApp, choose) {
  const server = createServer()
  const { moves } = server
  const app = createApp(server.api)
  async function run(move) {
    moves.delete(move)
    move(choose)
    await setImmediate()
  }
  await setImmediate()
  for (const move of moves) await run(move)
  deepEqual(app.shown(), server.post)

  // Something for the refetch to bring.
  server.post.title = 'Final'
  let clicks = 0
  function like() {
    if (++clicks < 2) moves.add(like)
    app.like()
  }
  moves.add(like).add(() => app.refetch())
  let flickers = false
  while (moves.size) {
    await run(choose([...moves]))
    flickers ||= app.shown().likes !== clicks - server.refusalsTold
  }
  const endsWrong = !isDeepStrictEqual(app.shown(), server.post)
  app.stop()
  return { flickers, endsWrong }
}

const apps = {
  'tide-machine, with `query`': (api) => tideApp(api, true),
  "tide-machine, with a `'latest'` action in its place": (api) => tideApp(api, false),
  'TanStack Query, as its guide advises': (api) => tanStackApp(api, false),
  'The same, refetching only after the last mutation': (api) => tanStackApp(api, true),
}
const rows = []
for (const [name, createApp] of Object.entries(apps)) {
  const runs = await everyOrder((choose) => play(createApp, choose))
  const counts = [runs, runs.filter((run) => run.flickers), runs.filter((run) => run.endsWrong)]
  rows.push([name, ...counts.map(({ length }) => length.toLocaleString('en'))])
}
printTable('Two likes and a refetch, with at most one like refused', [
  ['App', 'Orders', 'Flicker', 'End wrong'],
  ...rows,
])
