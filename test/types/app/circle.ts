import { action } from 'tide-machine'
import type { ActionContext } from 'tide-machine'
import { circular } from './circular'

// Each result comes from the very store that this module is given to.

export const read = action({}, () => circular.get('count'))

export function reread(_: void, { get }: ActionContext<{ count: number }>) {
  return circular.get('count') + get('count')
}
