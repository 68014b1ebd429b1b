import type { ComponentType } from 'react'
import { CartStep } from './CartStep'
import { DeliveryStep } from './DeliveryStep'
import { ExpiredStep, PaidStep } from './endings'
import { ChallengeStep, PaymentStep } from './PaymentStep'
import { Summary } from './Summary'
import { useFlow } from './tide'
import './checkout.css'

const STEPS = ['Cart', 'Delivery', 'Payment', 'Done']

/** The screen for the machine's state, and its place among the steps. */
function useScreen(): [Screen: ComponentType, step?: string] {
  const checkout = useFlow('checkout')
  if (checkout.matches('cart') || checkout.matches('reserving')) return [CartStep, 'Cart']
  if (checkout.matches({ reserved: 'delivery' })) return [DeliveryStep, 'Delivery']
  if (checkout.matches('expired')) return [ExpiredStep]
  if (checkout.matches('paid')) return [PaidStep, 'Done']
  return [checkout.hasTag('challenge') ? ChallengeStep : PaymentStep, 'Payment']
}

export function Checkout() {
  const [Screen, current] = useScreen()
  // A lost payment is told of once it is cancelled, when the user can try again.
  const problem = useFlow('checkout', (checkout) =>
    checkout.matches({ paying: 'cancelling' }) ? null : checkout.context.problem,
  )
  return (
    <>
      <ol className="checkout-steps" aria-label="Steps">
        {STEPS.map((step) => (
          <li key={step} aria-current={step === current ? 'step' : undefined}>
            {step}
          </li>
        ))}
      </ol>
      <section className="checkout card stack">
        <Screen />
        {problem && (
          <p className="alert" role="alert">
            {problem}
          </p>
        )}
      </section>
      {current !== 'Done' && <Summary />}
    </>
  )
}
