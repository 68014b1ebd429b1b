import type { ModuleName } from '../api/names'
import type { Tide } from '../api/tide'
import { seamOf } from '../seam'
import type { Path } from '../state/path'
import type { CheckedPath } from '../state/pathTypes'
import { toSettings } from './options'
import type { PersistOptions } from './options'
import { startSession } from './session'
import type { Persistence } from './session'

/**
 * Loads the store's saved state, and saves each change from then on. Synchronous storage is read
 * before this returns.
 *
 * @example
 * const saving = persist(tide, { key: 'todos', paths: ['todos'], records: { Todo } })
 * await saving.ready
 */
export function persist<
  State,
  Actions,
  const Paths extends readonly Path[] = [],
  Flow extends string = never,
>(
  tide: Tide<State, Actions>,
  options: PersistOptions<
    { [Index in keyof Paths]: CheckedPath<State, Paths[Index]> },
    // A name that is known only at run time is checked then.
    string extends Flow ? Flow : Flow extends ModuleName<Actions> ? Flow : ModuleName<Actions>
  >,
): Persistence
export function persist(tide: unknown, options: PersistOptions): Persistence {
  const seam = seamOf(tide, 'persist')
  return startSession(seam, toSettings(options, seam))
}
