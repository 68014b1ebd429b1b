import { describe, expect, test } from 'vitest'
import { openInEditor } from './editor'

const many = (count, field) => Array.from({ length: count }, (_, n) => field(n)).join()

const HEAD = `
  import { createTide, fromPath, type ActionContext } from 'tide-machine'
  import { Actions, Tide, type FireContext } from 'tide-machine/classic'
  import { TideDevtools } from 'tide-machine/devtools'
  import { createHistory } from 'tide-machine/history'
  import { connectReduxDevtools, logActions } from 'tide-machine/inspect'
  import { persist } from 'tide-machine/persist'
  import { createHooks } from 'tide-machine/react'
  import { state as small } from '../types/app/state'

  const state = {
    ...small,
    ${many(60, (n) => `aRatherLongFieldName${n}: 0`)},
    preferences: { notifications: { ${many(30, (n) => `emailWhenMentioned${n}: true`)} } },
  }
  type State = typeof state
  const tide = createTide({ state })
  const { useValue, wrap } = createHooks(tide)
  const Row = (props: { id: string; name?: unknown }) => null
  declare const context: ActionContext<State>, fired: FireContext<State>, id: string
  declare const classic: Tide<State>, actions: Actions<State>`

/** Each place where a path is checked. `@` stands for the path. */
const CHECKED = [
  'tide.get(@)',
  'tide.set(@, 1 as never)',
  'tide.set(@)',
  'tide.remove(@)',
  'tide.subscribe(@, () => {})',
  'context.get(@)',
  'useValue(@)',
  'useValue(@, (a, b) => a === b)',
  'useValue((get) => get(@))',
  'wrap(Row, { name: @ })',
  "wrap(Row, { id: (props) => ['words', props.id.length], name: @ })",
  "persist(tide, { key: 'app', paths: ['count', @] })",
  'createHistory(tide, { paths: [@] })',
  'classic.mutate(@, 1 as never)',
  'actions.get(@)',
  'fired.get(@)',
]
/** Where any path is taken. */
const OFFERED = [
  'logActions(tide, { hide: [@] })',
  'connectReduxDevtools(tide, { hide: [@] })',
  '<TideDevtools tide={tide} hide={[@]} />',
]
const LISTED = "fromPath<State>(@, 'changed')"
const UNFINISHED = 'tide.subscribe(@)'
const IN_FUNCTION = 'wrap(Row, { name: (props) => @ })'

const FIRST_STEPS = ["'|'", "'co|'", "['|']"]
const LATER_STEPS = [
  ["'user.|'", ['user.address', 'user.name']],
  ["['user', '|']", ['address', 'name']],
  ["['todos', id, '|']", ['done', 'tags', 'title']],
  ["'user.address.c|'", ['user.address.city']],
]
const TYPOS = [
  ["'cont'", '"count"'],
  ["'user.nmae'", '"user.name"'],
  ["['todos', id, 'titel']", '"title"'],
  ["'aRatherLongFeildName7'", '"aRatherLongFieldName'],
  ["'preferences.notifications.emial'", '"preferences.notifications.email'],
]

const at = (place, path) => place.replace('@', path)
const paths = [...FIRST_STEPS, ...[...LATER_STEPS, ...TYPOS].map(([path]) => path)]
const places = [...CHECKED, ...OFFERED, LISTED, UNFINISHED, IN_FUNCTION]
const editor = openInEditor(
  HEAD,
  places.flatMap((place) => paths.map((path) => at(place, path))),
)

describe('an editor completes', () => {
  test.each(places)('the first step in %s', (place) => {
    for (const path of FIRST_STEPS) expect(editor.completions(at(place, path))).toContain('count')
  })

  test.each([...CHECKED, ...OFFERED, UNFINISHED])(
    'just the later steps that exist in %s',
    (place) => {
      for (const [path, names] of LATER_STEPS) {
        expect(editor.completions(at(place, path)).sort()).toEqual(names)
      }
    },
  )

  test('later steps in fromPath, among others', () => {
    for (const [path, names] of LATER_STEPS) {
      expect(editor.completions(at(LISTED, path))).toEqual(expect.arrayContaining(names))
    }
  })
})

test.each([...CHECKED, IN_FUNCTION])('a typo in %s gets one short error with a hint', (place) => {
  for (const [path, hint] of TYPOS) {
    const errors = editor.errors(at(place, path))
    expect(errors).toEqual([expect.stringContaining(hint)])
    expect(errors[0].length).toBeLessThan(300)
  }
})

test.each([...OFFERED, LISTED])('any path compiles in %s', (place) => {
  for (const [path] of TYPOS) expect(editor.errors(at(place, path))).toEqual([])
})
