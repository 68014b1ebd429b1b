export { deserialize, serialize } from './serialize'

export type { Records } from './records'
export type { SerializeOptions } from './serialize'
