import { useId, useState } from 'react'
import { createTide, derive } from 'tide-machine'
import type { Get, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'

const state = { form: { email: '', length: '' }, bookedFor: '' }
type State = typeof state

const errors = derive((get: Get<State>) => ({
  email: /^\S+@\S+$/.test(get('form.email')) ? undefined : 'Enter an email address.',
  length: Number(get('form.length')) > 0 ? undefined : 'Enter a number above 0.',
}))

export const create = (options: Pick<TideOptions, 'inspect'>) => createTide({ state, ...options })
export const { TideProvider, useTide, useValue } = createHooks<ReturnType<typeof create>>()

function Field({ name, label }: { name: keyof State['form']; label: string }) {
  const { set } = useTide()
  const error = useValue((get) => get(errors)[name])
  const [wasVisited, setVisited] = useState(false)
  const shown = wasVisited ? error : undefined
  const errorId = useId()
  return (
    <div>
      <label className="field">
        {label}
        <input
          className="input"
          value={useValue(['form', name])}
          aria-invalid={!!shown}
          aria-describedby={errorId}
          onChange={(event) => set(['form', name], event.target.value)}
          onBlur={() => setVisited(true)}
        />
      </label>
      <p id={errorId} className="error">
        {shown}
      </p>
    </div>
  )
}

function Submit() {
  const isValid = useValue((get) => !Object.values(get(errors)).some(Boolean))
  const bookedFor = useValue('bookedFor')
  return (
    <div className="row">
      <button className="button primary" disabled={!isValid}>
        Book a berth
      </button>
      <span role="status">{bookedFor && `Booked for ${bookedFor}.`}</span>
    </div>
  )
}

export function App() {
  const { get, set } = useTide()
  return (
    <form
      className="card stack"
      onSubmit={(event) => {
        event.preventDefault()
        set('bookedFor', get('form.email'))
      }}
    >
      <Field name="email" label="Email" />
      <Field name="length" label="Boat length in metres" />
      <Submit />
    </form>
  )
}
