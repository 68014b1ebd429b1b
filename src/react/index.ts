export { createHooks } from './createHooks'

export type { Hooks, UseFlow } from './createHooks'
export type { ActionHandle, UseAction } from './useAction'
export type { QueryHandle, UseQuery, UseQueryOptions } from './useQuery'
export type { UseValue } from './valueTypes'
export type { Wrap } from './wrapTypes'
