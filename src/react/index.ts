export { createHooks } from './createHooks'

export type { Hooks } from './createHooks'
export type { UseFlow, UseFlowKeys } from './flowTypes'
export type { ActionHandle, UseAction } from './useAction'
export type { QueryHandle, UseQuery, UseQueryOptions } from './useQuery'
export type { UseValue } from './valueTypes'
export type { Wrap } from './wrapTypes'
