import { useState } from 'react'
import type { ReactNode } from 'react'
import { BANK_CODE, cards } from './server'
import type { Card } from './server'
import { useFlow, useTide } from './tide'

// The card and the code stay in components and events, so they are never saved with the store.

interface FormProps {
  title: string
  submitLabel: string
  onSubmit: () => void
  children: ReactNode
}

function PaymentForm({ title, submitLabel, onSubmit, children }: FormProps) {
  const { fire } = useTide()
  const checkout = useFlow('checkout')
  const isCancelling = checkout.matches({ paying: 'cancelling' })
  const isWaiting =
    checkout.matches({ paying: 'charging' }) || checkout.matches({ paying: 'confirming' })
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault()
        onSubmit()
      }}
    >
      <h2>{title}</h2>
      {children}
      <div className="row buttons">
        <p className="muted" role="status">
          {isWaiting && 'Waiting for your bank…'}
          {isCancelling && 'Cancelling the payment…'}
        </p>
        <button type="button" className="button" onClick={() => fire('checkout.back')}>
          Back
        </button>
        {/* Never disabled, to show that it is the machine that refuses a second click. */}
        <button className="button primary">{submitLabel}</button>
      </div>
    </form>
  )
}

export function PaymentStep() {
  const { fire } = useTide()
  const [card, setCard] = useState<Card>('4242')
  return (
    <PaymentForm title="Payment" submitLabel="Pay" onSubmit={() => fire('checkout.pay', { card })}>
      <fieldset className="stack" aria-label="Card">
        {cards.map(({ ending, outcome }) => (
          <label key={ending} className="choice row">
            <input
              type="radio"
              name="card"
              autoFocus={ending === card}
              checked={ending === card}
              onChange={() => setCard(ending)}
            />
            Card ending in {ending} <span className="muted">{outcome}</span>
          </label>
        ))}
      </fieldset>
    </PaymentForm>
  )
}

export function ChallengeStep() {
  const { fire } = useTide()
  const [code, setCode] = useState('')
  return (
    <PaymentForm
      title="Confirm with your bank"
      submitLabel="Confirm"
      onSubmit={() => fire('checkout.confirm', { code })}
    >
      <label className="field">
        Code from your bank
        <input
          className="input"
          required
          autoFocus
          inputMode="numeric"
          autoComplete="one-time-code"
          value={code}
          onChange={(event) => setCode(event.target.value)}
        />
      </label>
      <p className="muted">This bank always sends {BANK_CODE}.</p>
    </PaymentForm>
  )
}
