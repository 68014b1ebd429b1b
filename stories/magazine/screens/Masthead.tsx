import { TAGS } from '../model'
import { useAction, useValue } from '../store/hooks'
import { HOME, Link, useRouter } from './router'

function Account({ user }: { user: string }) {
  const { submit, isPending } = useAction('session.signOut')

  async function signOut() {
    const hasStayed = (await submit({ discardsDraft: false })) === false
    if (hasStayed && confirm('Your draft could not be saved. Sign out anyway?')) {
      await submit({ discardsDraft: true })
    }
  }

  return (
    <>
      <strong>{user}</strong>
      <button className="link" disabled={isPending} onClick={signOut}>
        Sign out
      </button>
    </>
  )
}

export function Masthead() {
  const { route } = useRouter()
  const user = useValue('session.user')
  return (
    <header className="masthead">
      <Link className="name" to={HOME}>
        Slack Water
      </Link>
      <nav aria-label="Sections">
        {(['All', ...TAGS] as const).map((tag) => (
          <Link
            key={tag}
            to={{ page: 'feed', feed: { tag, page: 1 } }}
            aria-current={route.page === 'feed' && route.feed.tag === tag}
          >
            {tag}
          </Link>
        ))}
      </nav>
      <div className="account">
        {user ? <Account user={user} /> : <Link to={{ page: 'signIn' }}>Sign in</Link>}
        <Link className="pill solid" to={{ page: 'write' }}>
          Write
        </Link>
      </div>
    </header>
  )
}
