import { useEffect } from 'react'
import { messageOf } from '../shared/backend'
import { sections } from './state'
import type { Section } from './state'
import { useAction, useTide, useValue } from './tide'

function Panel({ section }: { section: Section }) {
  const items = useValue(['account', section])
  const { fire, isPending, status, error } = useAction('account.load', section)
  useEffect(() => void fire(section), [fire, section])
  return (
    <section className="card stack" aria-label={section}>
      <h3>{section}</h3>
      <ul>
        {items?.map((item) => (
          <li key={item}>{item}</li>
        ))}
      </ul>
      {isPending && <p className="muted">Loading…</p>}
      {status === 'error' && (
        <p className="alert" role="alert">
          {messageOf(error)}
        </p>
      )}
    </section>
  )
}

export function AccountPage({ user }: { user: string }) {
  const { fire } = useTide()
  const load = useAction('account.load')
  return (
    <>
      <div className="account-bar card row">
        <h2>Signed in as {user}</h2>
        <button className="button" onClick={() => sections.forEach((name) => load.fire(name))}>
          Reload
        </button>
        <button className="button" onClick={() => fire('auth.signOut')}>
          Sign out
        </button>
      </div>
      <div className="account">
        {sections.map((section) => (
          <Panel key={section} section={section} />
        ))}
      </div>
    </>
  )
}
