import { useEffect, useState } from 'react'
import { money, subtotal } from './state'
import { useFlow, useValue } from './tide'

/** Only shows the time. It is the machine's `after` that ends the reservation. */
function Countdown({ until }: { until: number }) {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 250)
    return () => clearInterval(timer)
  }, [])
  const seconds = Math.max(0, Math.ceil((until - now) / 1000))
  return (
    <p className="muted" role="timer">
      Reserved for {Math.floor(seconds / 60)}:{String(seconds % 60).padStart(2, '0')}
    </p>
  )
}

export function Summary() {
  const goods = useValue(subtotal)
  const checkout = useFlow('checkout')
  const country = useValue('address.country')
  const { quote, expiresAt } = checkout.context
  const shipping = quote?.country === country ? quote.price : 0
  const isQuoting = checkout.matches({ reserved: { delivery: { shipping: 'quoting' } } })
  return (
    <section className="checkout-summary card stack" aria-label="Summary">
      <p>
        Goods <span>{money(goods)}</span>
      </p>
      <p>
        Shipping <span>{isQuoting ? 'Getting a price…' : shipping ? money(shipping) : '–'}</span>
      </p>
      <p className="total">
        Total <span>{money(goods + shipping)}</span>
      </p>
      {checkout.matches('reserved') && <Countdown until={expiresAt} />}
    </section>
  )
}
