import type { ReactElement, ReactNode } from 'react'
import type { Mask } from '../../inspect/mask'
import { pathText } from '../../inspect/wording'
import type { HeldPlace } from '../queries/holds'
import type { Mention } from './recorder'

interface Props {
  places: HeldPlace[]
  mask: Mask
  /** How a call is shown. By default, as its name. */
  show?: (call: Mention) => ReactNode
}

/** Where a query's answer met a local change, and which call made that. */
export function HeldBack({
  places,
  mask,
  show = ({ name }) => <code>{name}</code>,
}: Props): ReactElement {
  // Several places inside one hidden path read the same.
  const lines = new Map(
    places.map(({ path, by }) => {
      const place = pathText(mask.keys(path))
      return [`${by?.id} ${place}`, { place, by }]
    }),
  )
  return (
    <ul className="held" aria-label="Held back">
      {[...lines].map(([id, { place, by }]) => (
        <li key={id}>
          at <code>{place}</code> by {by ? show(by) : 'a write outside any call'}
        </li>
      ))}
    </ul>
  )
}
