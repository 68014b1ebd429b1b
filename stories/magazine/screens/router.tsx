// The route is React's state and not the store's, so that changing it can be a transition.
import { createContext, useContext, useEffect, useMemo, useState, useTransition } from 'react'
import type { ComponentProps, MouseEvent, ReactNode } from 'react'
import { TAGS } from '../model'
import type { FeedKey } from '../model'

export type Route =
  | { page: 'feed'; feed: FeedKey }
  | { page: 'article'; slug: string }
  | { page: 'write' }
  | { page: 'signIn' }

export const HOME: Route = { page: 'feed', feed: { tag: 'All', page: 1 } }

export function hashOf(route: Route): string {
  if (route.page === 'feed') return `#tag=${route.feed.tag}&page=${route.feed.page}`
  if (route.page === 'article') return `#${new URLSearchParams({ article: route.slug })}`
  return `#${route.page}`
}

function routeOf(hash: string): Route {
  const params = new URLSearchParams(hash.slice(1))
  const slug = params.get('article')
  if (slug) return { page: 'article', slug }
  if (params.has('write')) return { page: 'write' }
  if (params.has('signIn')) return { page: 'signIn' }
  const tag = TAGS.find((known) => known === params.get('tag')) ?? 'All'
  return { page: 'feed', feed: { tag, page: Math.max(1, parseInt(params.get('page') ?? '') || 1) } }
}

const RouterContext = createContext({
  route: HOME as Route,
  /** Whether the last screen is staying while the next one loads. */
  isNavigating: false,
  navigate: (_to: Route) => {},
})

export const useRouter = () => useContext(RouterContext)

export function Router({ children }: { children: ReactNode }) {
  const [{ route, isNew }, setVisit] = useState({ route: routeOf(location.hash), isNew: false })
  const [isNavigating, startTransition] = useTransition()

  useEffect(() => {
    const follow = () => setVisit({ route: routeOf(location.hash), isNew: false })
    addEventListener('popstate', follow)
    return () => removeEventListener('popstate', follow)
  }, [])

  // On going back, the browser restores the position itself.
  useEffect(() => {
    if (isNew) scrollTo(0, 0)
  }, [route, isNew])

  const router = useMemo(() => {
    function navigate(to: Route) {
      if (hashOf(to) !== location.hash) history.pushState(null, '', hashOf(to))
      startTransition(() => setVisit({ route: to, isNew: true }))
    }
    return { route, isNavigating, navigate }
  }, [route, isNavigating])

  return <RouterContext value={router}>{children}</RouterContext>
}

export function Link({ to, ...props }: { to: Route } & ComponentProps<'a'>) {
  const { navigate } = useRouter()
  function onClick(event: MouseEvent) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return
    event.preventDefault()
    navigate(to)
  }
  return <a href={hashOf(to)} onClick={onClick} {...props} />
}
