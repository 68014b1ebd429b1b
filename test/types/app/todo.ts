import { action } from 'tide-machine'
import type { Context } from './tide'

export const LIMIT = 3

export async function load(list: string, { get }: Context) {
  return list.length + get('count')
}

export function clear(_: void, { set }: Context) {
  set('count', 0)
}

export const nothing = () => true

export function maybe(text: string | undefined) {
  return text
}

export function plan(nights: number, { fire }: Context) {
  return fire('travel.book', { nights })
}

export function reload(_: void, { fire }: Context) {
  return fire('todo.load', 'inbox')
}

export const search = action(
  { concurrency: 'latest', key: (query) => query.text },
  async (query: { text: string }, { fire }: Context) => [await fire('todo.load', query.text)],
)

export const parse = (text: string) => JSON.parse(text)
