import { action } from 'tide-machine'
import type { Context } from './tide'

const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

export function add(amount: number, { set, get }: Context) {
  set('count', (count) => count + amount)
  return get('count')
}

export const search = action({ concurrency: 'latest', debounce: 200 }, async (text: string) => {
  await wait(300)
  return [`${text} one`, `${text} two`]
})

export const upload = action({ concurrency: 'queue' }, async (file: string) => {
  await wait(300)
  return { file, stored: true }
})

/** Fails every time, so each attempt's like is rolled back. */
export const like = action(
  { rollback: true, retry: { times: 2, delay: 200 } },
  async (row: number, { set }: Context) => {
    set(['rows', row, 'likes'], (likes = 0) => likes + 1)
    await wait(150)
    throw new Error('The server is busy.')
  },
)

export async function refreshToken(_: void, { set }: Context) {
  await wait(200)
  set('session', (session) => ({ ...session, token: `${session.token}1` }))
}

export async function sync(_: void, { fire }: Context): Promise<void> {
  await fire('demo.refreshToken')
  await Promise.all([fire('demo.upload', 'a.txt'), fire('demo.upload', 'b.txt')])
}
