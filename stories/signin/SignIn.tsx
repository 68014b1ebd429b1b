import { useState } from 'react'
import { messageOf } from '../shared/backend'
import { AccountPage } from './AccountPage'
import { PASSWORD, users } from './server'
import { useAction, useValue } from './tide'
import './signin.css'

function SignInForm() {
  const [user, setUser] = useState(users[0]!)
  const [password, setPassword] = useState('')
  const signIn = useAction('auth.signIn')
  const notice = useValue('notice')
  const problem = signIn.status === 'error' ? messageOf(signIn.error) : notice

  function submit(form: FormData) {
    const chosen = String(form.get('user'))
    // React resets a form after its action, so the choice becomes the default.
    setUser(chosen)
    return signIn.submit({ user: chosen, password })
  }

  return (
    <form className="signin card stack" action={submit}>
      <h2>Harbour office</h2>
      <label className="field">
        Account
        <select className="input" name="user" key={user} defaultValue={user}>
          {users.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
      <label className="field">
        Password
        <input
          className="input"
          type="password"
          required
          autoFocus
          autoComplete="off"
          value={password}
          onChange={(event) => setPassword(event.target.value)}
        />
      </label>
      <p className="muted">Both accounts have the password “{PASSWORD}”.</p>
      <button className="button primary">{signIn.isPending ? 'Signing in…' : 'Sign in'}</button>
      {problem && (
        <p className="alert" role="alert">
          {problem}
        </p>
      )}
    </form>
  )
}

export function SignIn() {
  const user = useValue('session.user')
  return user ? <AccountPage user={user} /> : <SignInForm />
}
