import { readFileSync } from 'node:fs'
import ts from 'typescript'
import { expect, test } from 'vitest'

// What is listed here is released. Names may be added, and never taken away.
const ENTRIES = {
  '.': {
    values: 'action createTide derive flow fromHandler fromPath isCancelled query TideError',
    types: `ActionContext ActionName ActionOptions ActionStatus CancelReason Fire Flow Get Handler
      HandlerLogic Middleware Path RemovePath RetryOptions Selector SetPath Subscribe Tide
      TideErrorCode TideOptions ValueAt
      FlowOptions KeyedFlow KeyedFlowOptions Query QueryOptions ServiceContext`,
  },
  './react': {
    values: 'createHooks',
    types:
      'ActionHandle Hooks QueryHandle UseAction UseFlow UseFlowKeys UseQuery UseQueryOptions UseValue Wrap',
  },
  './persist': {
    values: 'deserialize persist serialize',
    types:
      'Migration Persistence PersistOptions PersistSnapshot PersistStorage Records SerializeOptions',
  },
  './history': {
    values: 'createHistory',
    types: 'HistoryOptions HistorySnapshot UndoHistory',
  },
  './inspect': {
    values: 'connectReduxDevtools logActions toStately',
    types: 'HideOptions ReduxDevtoolsOptions StatelyOptions',
  },
  './devtools': { values: 'TideDevtools', types: 'TideDevtoolsProps' },
  './classic': {
    values: 'Actions addActions Component curry init initActions logging Tide wrap',
    types: 'Binding EmitOptions FireContext FireMiddleware StateMiddleware TideProp',
  },
  './testing': {
    values: 'explore',
    types: 'ExploreFailure ExploreOptions ExploreResult Remote Scenario ScenarioTools',
  },
}

const names = (text) => text.split(/\s+/).sort()

/** The names in the entry's `export { … }` statements. Any other statement fails the test. */
function declaredNames(entry) {
  const file = `src/${entry}/index.ts`
  const { statements } = ts.createSourceFile(
    file,
    readFileSync(file, 'utf8'),
    ts.ScriptTarget.Latest,
  )
  return statements.flatMap(({ exportClause }) =>
    exportClause.elements.map(({ name }) => name.text),
  )
}

test('the package has these entry points and no others', () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
  expect(Object.keys(exports)).toEqual([...Object.keys(ENTRIES), './package.json'])
})

test.each(Object.entries(ENTRIES))(
  '%s exports these names and no others',
  async (entry, listed) => {
    const loaded = await import(/* @vite-ignore */ `tide-machine${entry.slice(1)}`)
    expect(Object.keys(loaded).sort()).toEqual(names(listed.values))
    expect(declaredNames(entry).sort()).toEqual(names(`${listed.values} ${listed.types}`))
  },
)
