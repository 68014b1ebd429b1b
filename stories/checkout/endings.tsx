import { money } from './state'
import { useFlow, useTide, useValue } from './tide'

export function ExpiredStep() {
  const { fire } = useTide()
  return (
    <>
      <h2>Your reservation has expired</h2>
      <p>Your cart and your address are still here.</p>
      <div className="row buttons">
        <button className="button" onClick={() => fire('checkout.back')}>
          Back
        </button>
        <button className="button primary" autoFocus onClick={() => fire('checkout.reserve')}>
          Reserve again
        </button>
      </div>
    </>
  )
}

export function PaidStep() {
  const { restart } = useTide()
  const { street, country } = useValue('address')
  const paid = useFlow('checkout', ({ context }) => context.paid ?? 0)
  return (
    <>
      <h2>Thank you</h2>
      <p role="status">
        You paid {money(paid)}. Your order is on its way to {street}, {country}.
      </p>
      <div className="row buttons">
        <button className="button" onClick={() => restart('checkout')}>
          Start a new order
        </button>
      </div>
    </>
  )
}
