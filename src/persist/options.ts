import { isRecord } from 'immutable'
import { check, checkCount, checkOptions } from '../checks'
import { isMachine } from '../engine/logic'
import { show, suggest, TideError } from '../errors'
import type { Seam } from '../seam'
import { readPath } from '../state/entries'
import { badPath, toWritableKeys } from '../state/path'
import type { Keys, Path } from '../state/path'
import { createSelection } from './data/selection'
import type { Selection } from './data/selection'
import { isCount } from './encoding/item'
import type { Migrations } from './encoding/migrate'
import { checkRecords } from './encoding/records'
import type { Records } from './encoding/records'
import { isSessionStorage } from './storage/storage'
import type { PersistStorage } from './storage/storage'

/** The options of `persist`. */
export interface PersistOptions<Paths = readonly Path[], Flow extends string = string> {
  /** The name of the item in storage. */
  key: string
  /**
   * Where the item is kept.
   * @default localStorage
   */
  storage?: PersistStorage
  /**
   * The paths to save and load.
   * @default the whole tree
   */
  paths?: Paths
  /**
   * The machine modules that resume where they were.
   * @default []
   */
  flows?: readonly Flow[]
  /**
   * The version of your data. Raise it whenever its shape changes.
   * @default 1
   */
  version?: number
  /**
   * `migrations[n]` takes the data of version n − 1 to version n. A missing step changes nothing.
   * @default {}
   */
  migrations?: Migrations
  /**
   * For an item that another library wrote under the key: returns its data, as version 1, or
   * `undefined` if the text is not that library's. The text is kept as a backup.
   */
  importText?: (text: string) => unknown
  /**
   * Every kind of Record in the saved data, by a name that must stay the same from release to release.
   * @default {}
   */
  records?: Records
  /**
   * Keeps the tabs that use this key in step.
   * @default true in a browser, unless the storage is sessionStorage; false elsewhere
   */
  sync?: boolean
}

/** Checked options, with their defaults. */
export interface Settings extends Required<
  Omit<PersistOptions, 'paths' | 'storage' | 'importText'>
> {
  importText: PersistOptions['importText']
  storage: PersistStorage | undefined
  selection: Selection
}

const KNOWN = [
  'key',
  'storage',
  'paths',
  'flows',
  'version',
  'migrations',
  'importText',
  'records',
  'sync',
]

function checkStorage(storage: PersistStorage | undefined): void {
  const methods = ['getItem', 'setItem', 'removeItem'] as const
  const fits =
    storage === undefined || methods.every((name) => typeof storage?.[name] === 'function')
  check(fits, 'The option storage', storage, 'an object with getItem, setItem and removeItem')
}

function checkMigrations(migrations: Migrations, latest: number): void {
  const isObject = typeof migrations === 'object' && migrations
  check(isObject, 'The option migrations', migrations, 'an object of functions by version')
  for (const [version, step] of Object.entries(migrations)) {
    check(/^[1-9]\d*$/.test(version), 'A key of migrations', version, 'a version number from 1')
    check(typeof step === 'function', `Migration ${version}`, step, 'a function')
    // Otherwise the old data would load, and be saved, without this step.
    check(
      +version <= latest,
      'The option version',
      latest,
      `at least ${version}, for migration ${version} to run`,
    )
  }
}

function checkFlows(flows: readonly string[], { modules }: Seam): void {
  check(Array.isArray(flows), 'The option flows', flows, 'an array of module names')
  for (const name of flows) {
    const module = modules.get(name)
    if (!module) {
      const hint = suggest(String(name), [...modules.keys()])
      throw new TideError('bad-option', `The flow ${show(name)} is no module. ${hint}`)
    }
    const fits = !module.content || isMachine(module.content)
    check(fits, `The flow ${show(name)}`, module.content, 'a machine')
  }
}

/** A mistyped path would save nothing, in silence. Only a Record can tell that it is one. */
function checkFields(keys: Keys, tree: unknown): Keys {
  keys.forEach((key, depth) => {
    const parent = readPath(tree, keys.slice(0, depth))
    if (!isRecord(parent) || parent.has(`${key}`)) return
    const hint = suggest(`${key}`, Object.keys(parent.toObject()))
    throw badPath(keys, `the Record has no field ${show(key)}. ${hint}`)
  })
  return keys
}

export function toSettings(options: PersistOptions, seam: Seam): Settings {
  checkOptions('persist', options, KNOWN)
  const { key, storage, paths = [[]], flows = [], version = 1 } = options
  const { migrations = {}, records = {}, importText } = options
  const { sync = typeof document !== 'undefined' && !isSessionStorage(storage) } = options
  check(typeof key === 'string' && key, 'The option key', key, 'a name')
  checkStorage(storage)
  check(Array.isArray(paths), 'The option paths', paths, 'an array of paths')
  checkFlows(flows, seam)
  checkCount('The option version', version, 0)
  check(isCount(version), 'The option version', version, 'a smaller number')
  checkMigrations(migrations, version)
  checkRecords(records)
  const isImporter = importText === undefined || typeof importText === 'function'
  check(isImporter, 'The option importText', importText, 'a function')
  check(typeof sync === 'boolean', 'The option sync', sync, 'true or false')

  const tree = seam.state.present()
  const listed = paths.map((path) => checkFields(toWritableKeys(path), tree))
  const selection = createSelection(listed, tree)
  return {
    key,
    storage,
    selection,
    flows: [...new Set(flows)],
    version,
    migrations,
    importText,
    records,
    sync,
  }
}
