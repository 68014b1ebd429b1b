import type { Context } from './tide'

export function count(_: void, { get }: Context) {
  return get('rows').size
}
