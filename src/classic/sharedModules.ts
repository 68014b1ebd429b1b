import type { UnknownActions } from '../api/names'
import { check, isObject } from '../checks'
import { show } from '../errors'
import type { Receiver } from './receiver'

type Reference = Pick<WeakRef<Receiver>, 'deref'>

// The one thing that tides share, because `addActions` takes no tide.
let shared: UnknownActions = {}
// Held weakly, or a server with a tide for each request would keep them all.
let receivers: Reference[] = []
let sweepAt = 1

/** An engine without `WeakRef`, such as an older Hermes, runs an app and no server. */
function refer(receiver: Receiver): Reference {
  return typeof WeakRef === 'function' ? new WeakRef(receiver) : { deref: () => receiver }
}

/** The store checks modules too, but too late to keep a bad one from every later tide. */
export function checkModules(modules: unknown, place: string): void {
  check(isObject(modules), `The modules of ${place}`, modules, 'an object')
  for (const [name, module] of Object.entries(modules)) {
    check(/^[^.]+$/.test(name), 'A module name', name, 'a word without dots')
    const isModule = isObject(module) || typeof module === 'function'
    check(isModule, `Module ${show(name)}`, module, 'an object of handlers or an import')
  }
}

/** Gives the receiver the shared modules and its own now, and later ones for as long as it lives. */
export function receiveModules(receiver: Receiver, own: UnknownActions): void {
  receiver.add({ ...shared, ...own })
  if (receivers.push(refer(receiver)) < sweepAt) return
  receivers = receivers.filter((reference) => reference.deref())
  sweepAt = receivers.length * 2
}

/**
 * Adds or replaces modules for every tide that `init` has set up, or will.
 *
 * @example
 * addActions({ travel: () => import('./travel') })
 */
export function addActions(modules: UnknownActions): void {
  checkModules(modules, 'addActions')
  shared = { ...shared, ...modules }
  for (const receiver of [...receivers]) receiver.deref()?.add(modules)
}
