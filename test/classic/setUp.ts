import { fromJS } from 'immutable'
import { Tide } from 'tide-machine/classic'

/** A tide whose state is the Immutable form of `data`. Assigning it starts no timer. */
export function tideWith(data, options?) {
  const tide = new Tide(options)
  tide.state = fromJS(data)
  return tide
}
