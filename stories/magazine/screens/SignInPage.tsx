import { useState } from 'react'
import { useAction, useValue } from '../store/hooks'
import { Failure } from './Failure'

export function SignInPage() {
  const expired = useValue('expired')
  const [user, setUser] = useState(expired ?? '')
  const [password, setPassword] = useState('')
  const { submit, isPending, status, error } = useAction('session.signIn')
  return (
    <form className="sign-in stack" action={() => submit({ user, password })}>
      <h1>Sign in</h1>
      <p className="muted">
        Try Ada or Grace, with the password <kbd>tide</kbd>.
      </p>
      <label className="field">
        Name
        <input
          className="input"
          autoComplete="username"
          required
          value={user}
          onChange={(event) => setUser(event.target.value)}
        />
      </label>
      <label className="field">
        Password
        <input
          className="input"
          type="password"
          autoComplete="current-password"
          required
          value={password}
          onChange={(event) => setPassword(event.target.value)}
        />
      </label>
      {status === 'error' && <Failure error={error} />}
      <button className="pill solid" disabled={isPending}>
        {isPending ? 'Signing in…' : 'Sign in'}
      </button>
    </form>
  )
}
