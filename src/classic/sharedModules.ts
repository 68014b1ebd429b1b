import type { UnknownActions } from '../api/names'
import { check, isObject } from '../checks'
import { show } from '../errors'

/** A tide that `init` has set up. */
export interface Receiver {
  add(modules: UnknownActions): void
}

// The one thing that tides share, because `addActions` takes no tide.
let shared: UnknownActions = {}
// Held weakly, or a server with a tide for each request would keep them all.
const receivers = new Set<WeakRef<Receiver>>()
let registry: FinalizationRegistry<WeakRef<Receiver>> | undefined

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
  const reference = new WeakRef(receiver)
  receivers.add(reference)
  registry ??= new FinalizationRegistry((dead) => receivers.delete(dead))
  registry.register(receiver, reference)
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
