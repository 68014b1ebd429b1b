import { memo } from 'react'
import { ROWS, useValue } from './tide'

const GROUP = 100

function Sensor({ index }: { index: number }) {
  const { celsius, change } = useValue(['readings', index])!
  return (
    <li className={change > 0 ? 'up' : change < 0 ? 'down' : undefined}>
      <span>#{index + 1}</span>
      <b>{`${celsius.toFixed(1)}°`}</b>
    </li>
  )
}

// React looks at every sibling of a row that changes, so the rows stand in groups.
function Group({ first }: { first: number }) {
  return (
    <ul>
      {Array.from({ length: GROUP }, (_, offset) => (
        <Sensor key={offset} index={first + offset} />
      ))}
    </ul>
  )
}

/** Every row is mounted and subscribed. None is left out for being off the screen. */
export const Sensors = memo(function Sensors() {
  return (
    <section className="sensors card" aria-label="Sensors" tabIndex={0}>
      {Array.from({ length: ROWS / GROUP }, (_, group) => (
        <Group key={group} first={group * GROUP} />
      ))}
    </section>
  )
})
