import Link from 'next/link'
import { Suspense } from 'react'
import { serialize } from 'tide-machine/persist'
import { findSuggestion } from '../store/backend'
import { records } from '../store/state'
import { createAppTide } from '../store/tide'
import { Loans, Progress } from './Loans'
import { StoreProvider } from './StoreProvider'
import { Theme } from './Theme'

async function loadState(name: string): Promise<string> {
  const tide = createAppTide()
  tide.fire('library.load', name)
  await tide.settled()
  tide.stop()
  return serialize(tide.get(), { records })
}

async function Suggestion({ name }: { name: string }) {
  const { title } = await findSuggestion(name)
  return (
    <p>
      <Progress /> Next, try <cite>{title}</cite>.
    </p>
  )
}

export default async function Page({ searchParams }: PageProps<'/'>) {
  // A real app takes the reader from its session.
  const name = String((await searchParams).reader ?? 'Ishmael')
  return (
    // The key gives another reader another store when a link leads there.
    <StoreProvider key={name} text={await loadState(name)}>
      <Theme>
        <Suspense fallback={<p className="muted">Loading your account…</p>}>
          <Loans name={name} />
        </Suspense>
        <Suspense fallback={<p className="muted">Looking for your next book…</p>}>
          <Suggestion name={name} />
        </Suspense>
        <nav aria-label="Readers">
          {['Ishmael', 'Queequeg'].map((reader) => (
            <Link key={reader} href={{ query: { reader } }} prefetch={false}>
              {reader}
            </Link>
          ))}
        </nav>
      </Theme>
    </StoreProvider>
  )
}
