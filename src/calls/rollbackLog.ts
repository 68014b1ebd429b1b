import type { Attempt } from '../runtime/call'
import type { Runtime } from '../runtime/runtime'
import { createJournal } from '../state/journal'
import type { Journal } from '../state/journal'

const journals = new WeakMap<Runtime, Journal<Attempt>>()

/** The store's rollback log, if anything has needed one. */
export function journalIfAny(runtime: Runtime): Journal<Attempt> | undefined {
  return journals.get(runtime)
}

/** The store's rollback log. It is made at first need, so that other apps do not bundle it. */
export function journalOf(runtime: Runtime): Journal<Attempt> {
  let journal = journals.get(runtime)
  if (!journal) {
    const { record } = (journal = createJournal(runtime.state, runtime.report))
    runtime.listen((event) => event.type === 'write' && record(event))
    journals.set(runtime, journal)
  }
  return journal
}
