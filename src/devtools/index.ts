export { TideDevtools } from './TideDevtools'

export type { TideDevtoolsProps } from './TideDevtools'
