import { createHooks } from 'tide-machine/react'
import { charges } from './ledger'
import { money } from './state'

const { useValue } = createHooks(charges)

/** What the fake server has really charged, whatever the page believes. */
export function Charges() {
  const amounts = Object.values(useValue([]))
  return <p>Charged so far: {amounts.map(money).join(', ') || 'nothing'}</p>
}
