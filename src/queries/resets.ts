import { cancellation } from '../errors'
import type { Outcome } from '../runtime/call'
import { isWanted, load, move, startChart } from './entry'
import { dropEntry, wipe } from './forgetting'
import type { Cache, Entry, Reload } from './model'
import { keepOutcome } from './suspense'
import { letGo } from './upkeep'

// A key that is loaded again after a reset may lead to the next one, as a 401 does, and must then
// stay unloaded. Only a reset from the handler's own context says so. One from `onError`, an effect
// or the app's `fetch` shows by the handler failing in the same breath. A handler that returns in that
// breath, or failed earlier, may be chance and gets a second one; any other interruption gets ten.
const BLAME = { certain: 10, likely: 5, unlikely: 1 }

/** React renders in the next microtask. A timer would never fire on a simulated clock. */
async function afterReact(): Promise<void> {
  for (let turn = 0; turn < 20; turn++) await undefined
}

/** Takes the outcome of a reload's handler, also of one that was cancelled. */
export function noteEnding({ cache }: Entry, reload: Reload, outcome: Outcome): void {
  const isAborted = outcome.status === 'cancelled' || Object(outcome.value).name === 'AbortError'
  if (isAborted) return
  reload.ending = outcome
  void afterReact().then(() => cache.reloading ?? (reload.ending = undefined))
}

function reloadWatched(cache: Cache, entries: Entry[]): void {
  let isCaused = false
  for (const { reload, name } of entries) {
    const { hasRun, ending } = reload!
    const hasFailed = ending?.status === 'error'
    if (hasRun || ending)
      reload!.blame +=
        BLAME[hasFailed ? 'certain' : ending || reload!.hasFailed ? 'likely' : 'unlikely']
    if (reload!.blame >= BLAME.certain) {
      isCaused = true
      reload!.blame = 0
      reload!.stops++
      reload!.failure = { error: hasFailed ? ending.value : cancellation(name, 'aborted') }
    }
    reload!.hasRun = reload!.hasFailed = reload!.ending = undefined
  }
  for (const entry of entries) {
    const { reload } = entry
    // Another reload's reset does not free a key, or two keys would take turns for ever.
    if (reload && !isCaused) reload.failure = undefined
    if (reload?.failure && !entry.request) {
      entry.failure = reload.failure
      keepOutcome(entry)
      move(entry, 'request')
      move(entry, 'fail')
      // An effect may answer this failure with yet another reset.
      noteEnding(entry, reload, { status: 'error', value: reload.failure.error })
    } else if (entry.watchers && !cache.reloading) load(entry)
    letGo(entry)
  }
}

/**
 * Whether the reset is the app's answer to the failure of a key that loads no more: at once, or later
 * for the second time. To clear that error and show it again would set off resets without end.
 */
function answersOwnFailure({ failure, reload }: Entry): boolean {
  if (!failure || failure !== reload?.failure || !(reload.ending || reload.stops > 1)) return false
  reload.stops = 0
  reload.ending = { status: 'error', value: failure.error }
  return true
}

/** Forgets every key. Those that are wanted begin anew, and load if they still are after React's turn. */
export function forgetAll(cache: Cache): void {
  const entries = (): Entry[] => cache.keys() as Entry[]
  for (const entry of entries()) {
    if (answersOwnFailure(entry)) continue
    if (!isWanted(entry) && !(cache.reloading && entry.reload)) dropEntry(entry)
    else {
      const reload = (entry.reload ??= { blame: 0, stops: 0 })
      // All requests have been cancelled, but one whose own reset this is.
      if (entry.request && reload.hasRun) reload.blame = BLAME.certain
      reload.hasFailed ||= !!entry.failure
      wipe(entry)
      startChart(entry)
      cache.runtime.emit({ type: 'query', key: entry })
    }
  }
  cache.reloading ??= afterReact().then(() => {
    cache.reloading = undefined
    reloadWatched(
      cache,
      entries().filter(({ reload }) => reload),
    )
  })
}
