import type { Derived } from './derived'

export function add(step: number, { set }: Pick<Derived, 'set'>) {
  set('count', (count) => count + step)
}

export function read(_: void, { get }: Pick<Derived, 'get'>) {
  return get('count')
}
