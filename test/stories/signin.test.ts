import { explore } from 'tide-machine/testing'
import { expect, test } from 'vitest'
import { createServer, PASSWORD } from '../../stories/signin/server'
import { createAccountTide } from '../../stories/signin/tide'

/** The ferry is signed in, with a token that has expired. */
function expired({ clock, remote }) {
  const server = createServer()
  const tide = createAccountTide({ clock, api: remote(server) })
  tide.set('session', server.signIn('ferry', PASSWORD))
  server.expireAccessTokens()
  const load = (section) => () => tide.fire('account.load', section)
  const itemsOf = (user, section) => server.fetchSection(section, server.signIn(user, PASSWORD))
  return { tide, load, itemsOf }
}

test('an expired token costs neither the session nor a panel, in any order', async () => {
  const { isComplete } = await explore((tools) => {
    const { tide, load, itemsOf } = expired(tools)
    return {
      tide,
      steps: [load('messages'), load('bookings')],
      always: () => expect(tide.get('session.user')).toBe('ferry'),
      atRest: () =>
        expect(tide.get('account')).toEqual({
          messages: itemsOf('ferry', 'messages'),
          bookings: itemsOf('ferry', 'bookings'),
        }),
    }
  })
  expect(isComplete).toBe(true)
})

test('no user sees anything of the one before', async () => {
  const { isComplete } = await explore(
    (tools) => {
      const { tide, load, itemsOf } = expired(tools)
      let allowed = 'ferry'
      function signOut() {
        allowed = 'trawler'
        tide.fire('auth.signOut')
      }
      const signIn = () => tide.fire('auth.signIn', { user: 'trawler', password: PASSWORD })
      return {
        tide,
        steps: [load('messages'), signOut, signIn, load('messages')],
        always() {
          const { session, account } = tide.get()
          expect([undefined, allowed]).toContain(session?.user)
          if (account.messages) expect(account.messages).toEqual(itemsOf(session.user, 'messages'))
        },
      }
    },
    { failures: 1 },
  )
  expect(isComplete).toBe(true)
})
