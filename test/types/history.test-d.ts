import { Map } from 'immutable'
import { createTide } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import type { HistoryOptions, HistorySnapshot, UndoHistory } from 'tide-machine/history'
import { expectTypeOf, test } from 'vitest'

const tide = createTide({
  state: { doc: { title: '' }, rows: Map<string, number>() },
  actions: { doc: { rename: (title: string) => title } },
})

test('a history has exact types', () => {
  const history = createHistory(tide)
  expectTypeOf(history).toEqualTypeOf<UndoHistory>()
  expectTypeOf(history.undo()).toEqualTypeOf<boolean>()
  expectTypeOf(history.getSnapshot()).toEqualTypeOf<HistorySnapshot>()
})

test('paths are checked against the state', () => {
  createHistory(tide, { paths: ['doc.title', ['rows', 'a']], limit: 5, coalesce: 300 })
  createHistory(tide, {} as HistoryOptions)
  createHistory(tide, { paths: [] as string[] })
  // @ts-expect-error: a typo
  createHistory(tide, { paths: ['rows', 'doc.titel'] })
  // @ts-expect-error: a typo
  createHistory(tide, { paths: [['docs']] })
  // @ts-expect-error: one path is no list of paths
  createHistory(tide, { paths: 'doc' })
})
