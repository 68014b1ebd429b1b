import { countries } from './state'
import { useFlow, useTide, useValue } from './tide'

function Field({ name, label }: { name: 'name' | 'street' | 'postcode'; label: string }) {
  const { set } = useTide()
  const value = useValue(['address', name])
  return (
    <label className="field">
      {label}
      <input
        className="input"
        required
        autoFocus={name === 'name'}
        value={value}
        onChange={(event) => set(['address', name], event.target.value)}
      />
    </label>
  )
}

export function DeliveryStep() {
  const { fire, set } = useTide()
  const country = useValue('address.country')
  const checkout = useFlow('checkout')
  const isEditing = checkout.can({ type: 'submitAddress' })
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault()
        fire('checkout.submitAddress')
      }}
    >
      <h2>Delivery</h2>
      <fieldset className="address" disabled={!isEditing}>
        <Field name="name" label="Name" />
        <Field name="street" label="Street" />
        <Field name="postcode" label="Postcode" />
        <label className="field">
          Country
          <select
            className="input"
            value={country}
            onChange={(event) => set('address.country', countries[event.target.selectedIndex]!)}
          >
            {countries.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
      </fieldset>
      {checkout.can({ type: 'requote' }) && (
        <p className="alert row" role="alert">
          We could not get a price for shipping.
          <button type="button" className="button" onClick={() => fire('checkout.requote')}>
            Try again
          </button>
        </p>
      )}
      <div className="row buttons">
        <button type="button" className="button" onClick={() => fire('checkout.back')}>
          Back
        </button>
        <button className="button primary" disabled={!isEditing}>
          {isEditing
            ? 'Continue'
            : checkout.matches({ reserved: { delivery: { address: 'checking' } } })
              ? 'Checking the address…'
              : 'Waiting for shipping…'}
        </button>
      </div>
    </form>
  )
}
