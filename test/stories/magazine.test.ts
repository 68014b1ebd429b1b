import { explore } from 'tide-machine/testing'
import { expect, test } from 'vitest'
import { createServer } from '../../stories/magazine/server/server'
import { createMagazineTide } from '../../stories/magazine/store/tide'

const url = 'http://127.0.0.1/'
const slug = 'the-last-keeper'
const session = { token: 'ada', user: 'Ada' }

/** Ada is signed in. `before` runs with instant answers, and `ask` reads the server directly. */
async function magazine({ clock, remote }, before) {
  const server = createServer({ signedIn: session })
  let fetch = server
  const tide = createMagazineTide({ fetch: (request) => fetch(request), url, clock })
  tide.set('session', session)
  await before(tide)
  await tide.settled()
  fetch = remote(server)

  // In a session of its own, because the app may have ended Ada's.
  async function ask(path) {
    const body = JSON.stringify({ user: 'Ada', password: 'tide' })
    const { token } = await (
      await server(new Request(`${url}session`, { method: 'POST', body }))
    ).json()
    return server(new Request(url + path, { headers: { Authorization: `Bearer ${token}` } }))
  }
  return { tide, ask }
}

const RUNS = 200

test('a favourite never flickers, and ends as the server has it', async () => {
  const { runs } = await explore(
    async (tools) => {
      const { tide, ask } = await magazine(tools, (tide) => tide.keepFresh('article.load', slug))
      let [clicked, isFailed] = [false, false]
      const click = (isFavourite) => () =>
        tide
          .fire('article.favourite', { slug, isFavourite: (clicked = isFavourite) })
          .catch(() => (isFailed = true))
      const openFeed = () => tide.keepFresh('feed.load', { tag: 'All', page: 1 })
      return {
        tide,
        steps: [click(true), openFeed, click(false)],
        always() {
          if (!isFailed) expect(tide.get(['teasers', slug, 'isFavourite'])).toBe(clicked)
        },
        async atRest() {
          expect(tide.get(['teasers', slug])).toEqual(
            (await (await ask(`articles/${slug}`)).json()).teaser,
          )
        },
      }
    },
    { failures: 1, runs: RUNS },
  )
  expect(runs).toBe(RUNS)
})

test('what is typed reaches the server before its author is signed out', async () => {
  const { unreached } = await explore(
    async (tools) => {
      const { tide, ask } = await magazine(tools, (tide) =>
        Promise.all([tide.load('autosave'), tide.fire('editor.load')]),
      )
      let typed = ''
      const type = (text) => () =>
        tide.get('session') && tide.fire('editor.edit', { text: (typed = text) })
      const signOut = () => tide.fire('session.signOut', { discardsDraft: false })
      return {
        tide,
        steps: [type('a'), type('ab'), signOut, type('abc')],
        async atRest() {
          expect((await (await ask('draft')).json())?.text).toBe(typed)
        },
      }
    },
    { failures: 1, runs: RUNS },
  )
  expect(unreached).toEqual([])
})

test('a picture is in the draft at most once, and only if the server has all of it', async () => {
  const file = new File([new Uint8Array(70_000)], 'gull.png', { type: 'image/png' })
  const { unreached } = await explore(
    async (tools) => {
      const { tide, ask } = await magazine(tools, (tide) => tide.load('upload'))
      tide.spawn('upload', { id: 'gull', file })
      const send = (type) => () => tide.fire(`upload.${type}`, undefined, { key: 'gull' })
      return {
        tide,
        moves: {
          resume: send('resume'),
          pause: send('pause'),
          retry: send('retry'),
          cancel: send('cancel'),
        },
        async atRest() {
          const { length } = tide.get('editor.draft.pictures')
          if (!length) return
          expect([length, (await (await ask('uploads/gull')).blob()).size]).toEqual([1, file.size])
        },
      }
    },
    { depth: 2, failures: 1, runs: RUNS },
  )
  expect(unreached).toEqual([])
})
