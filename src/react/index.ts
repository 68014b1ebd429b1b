export { createHooks } from './createHooks'

export type { Hooks, UseAction, UseFlow, UseValue } from './createHooks'
export type { ActionHandle } from './useAction'
export type { Wrap } from './wrapTypes'
