import { OrderedMap, Record } from 'immutable'

export const columns = ['To do', 'Doing', 'Done'] as const
export type Column = (typeof columns)[number]

const Card = Record({ title: '', column: 'To do' as Column, likes: 0 }, 'Card')

export const state = {
  cards: OrderedMap<string, ReturnType<typeof Card>>([
    ['hull', Card({ title: 'Paint the hull', likes: 2 })],
    ['sail', Card({ title: 'Mend the sail' })],
    ['charts', Card({ title: 'Buy new charts', likes: 1 })],
    ['engine', Card({ title: 'Service the engine', column: 'Doing', likes: 4 })],
    ['berth', Card({ title: 'Book a berth', column: 'Done', likes: 3 })],
  ]),
  notices: OrderedMap<string, string>(),
}
export type State = typeof state
