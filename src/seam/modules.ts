import type { AnyActorRef } from 'xstate'
import { load as loadOf, startLoading as startLoadingOf } from '../modules/loading'
import { findModule as findModuleOf } from '../modules/registry'
import type { Module } from '../runtime/module'
import type { Seam } from './store'
import type { ModuleView } from './views'

export { loaderMachine } from '../../machines/loader'
export { handlerNames } from '../modules/handlers'

/** The module of that name. Throws `unknown-action` if there is none. */
export const findModule: (seam: Seam, name: string) => ModuleView = findModuleOf as (
  seam: Seam,
  name: string,
) => Module

/** Begins the module's import, unless it is under way or done. */
export const startLoading = startLoadingOf as (seam: Seam, module: ModuleView) => void

/** Resolves to the module's actor, loading it if need be. */
export const load = loadOf as (seam: Seam, module: ModuleView) => Promise<AnyActorRef>
