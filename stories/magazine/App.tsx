import { lazy, Suspense } from 'react'
import type { UndoHistory } from 'tide-machine/history'
import { ArticlePage } from './screens/ArticlePage'
import { Boundary } from './screens/Boundary'
import { FeedPage } from './screens/FeedPage'
import { Masthead } from './screens/Masthead'
import { Notices } from './screens/Notices'
import { ServerUrl } from './screens/Photo'
import { hashOf, Router, useRouter } from './screens/router'
import { SignInPage } from './screens/SignInPage'
import { Skeleton } from './screens/Skeleton'
import type { Magazine } from './start'
import { TideProvider, useValue } from './store/hooks'
import './magazine.css'
import './screens/screens.css'

const EditorPage = lazy(() => import('./editor/EditorPage'))

function Page({ history }: { history: UndoHistory }) {
  const { route } = useRouter()
  const isSignedIn = useValue((get) => !!get('session'))
  if (route.page === 'feed') return <FeedPage feed={route.feed} />
  if (route.page === 'article') return <ArticlePage slug={route.slug} />
  if (!isSignedIn) return <SignInPage />
  if (route.page === 'write') return <EditorPage history={history} />
  return <FeedPage feed={{ tag: 'All', page: 1 }} />
}

function Layout({ history }: { history: UndoHistory }) {
  const { route, isNavigating } = useRouter()
  const user = useValue('session.user')
  return (
    <div className="magazine">
      <Masthead />
      <main aria-busy={isNavigating}>
        <Boundary place={`${user} ${hashOf(route)}`}>
          <Suspense fallback={<Skeleton label="Loading the page" />}>
            <Page history={history} />
          </Suspense>
        </Boundary>
      </main>
      <Notices />
    </div>
  )
}

export function App({ store, history, url }: Magazine) {
  return (
    <TideProvider tide={store}>
      <ServerUrl value={url}>
        <Router>
          <Layout history={history} />
        </Router>
      </ServerUrl>
    </TideProvider>
  )
}
