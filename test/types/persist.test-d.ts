import { Map, Record } from 'immutable'
import { createTide } from 'tide-machine'
import { deserialize, persist, serialize } from 'tide-machine/persist'
import type { Persistence, PersistOptions, PersistSnapshot } from 'tide-machine/persist'
import { expectTypeOf, test } from 'vitest'
import { createMachine } from 'xstate'

const Todo = Record({ title: '' })
class Note extends Record({ text: '' }) {}

const tide = createTide({
  state: { doc: { title: '' }, rows: Map<string, number>() },
  actions: { order: createMachine({}), later: async () => ({ default: createMachine({}) }) },
})

test('persist has exact types', () => {
  const saving = persist(tide, { key: 'app', storage: sessionStorage, records: { Todo, Note } })
  expectTypeOf(saving).toEqualTypeOf<Persistence>()
  expectTypeOf(saving.getSnapshot()).toEqualTypeOf<PersistSnapshot>()
  persist(tide, { key: 'app' } as PersistOptions)
  persist(tide, { key: 'app', migrations: { 2: (data) => data.setIn(['doc', 'title'], 'a') } })
  persist(tide, { key: 'app', migrations: { 2: async (data) => data }, importText: JSON.parse })
  // @ts-expect-error: a migration must return the data
  persist(tide, { key: 'app', migrations: { 2: () => {} } })
})

test('paths and flows are checked against the store', () => {
  persist(tide, { key: 'app', paths: ['doc.title', ['rows', 'a']], flows: ['order', 'later'] })
  // @ts-expect-error: a typo
  persist(tide, { key: 'app', paths: ['rows', 'doc.titel'] })
  // @ts-expect-error: a typo
  persist(tide, { key: 'app', flows: ['ordre'] })
})

test('deserialize gives unknown unless it is told', () => {
  expectTypeOf(deserialize(serialize(1))).toBeUnknown()
  expectTypeOf(deserialize<number>('', { records: { Todo } })).toBeNumber()
})
