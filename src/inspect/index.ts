export { connectReduxDevtools } from './connectReduxDevtools'
export { logActions } from './logActions'
export { toStately } from './toStately'

export type { ReduxDevtoolsOptions } from './connectReduxDevtools'
export type { HideOptions } from './mask'
export type { StatelyOptions } from './toStately'
