import { createTide } from 'tide-machine'
import type { TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'

const state = { account: { profile: { addresses: [{ street: '4 Quay Lane', city: 'Falmouth' }] } } }

export const create = (options: Pick<TideOptions, 'inspect'>) => createTide({ state, ...options })
export const { TideProvider, useTide, useValue } = createHooks<ReturnType<typeof create>>()

function CityField() {
  const { set } = useTide()
  const path = 'account.profile.addresses.0.city'
  return (
    <label className="field">
      City
      <input
        className="input"
        value={useValue(path)}
        onChange={(event) => set(path, event.target.value)}
      />
    </label>
  )
}

function Address() {
  return (
    <fieldset>
      <legend>Home</legend>
      <CityField />
    </fieldset>
  )
}

function Addresses() {
  return (
    <fieldset>
      <legend>Addresses</legend>
      <Address />
    </fieldset>
  )
}

function Profile() {
  return (
    <fieldset>
      <legend>Profile</legend>
      <Addresses />
    </fieldset>
  )
}

function Account() {
  return (
    <fieldset>
      <legend>Account</legend>
      <Profile />
    </fieldset>
  )
}

function Label() {
  const address = useValue('account.profile.addresses.0')
  return (
    <p>
      Ships to {address?.street}, {address?.city}
    </p>
  )
}

export function App() {
  return (
    <section className="card stack">
      <Account />
      <Label />
    </section>
  )
}
