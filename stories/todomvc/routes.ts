import { useEffect } from 'react'
import type { Filter } from './state'
import { useTide } from './tide'

export const ROUTES: { filter: Filter; hash: string; label: string }[] = [
  { filter: 'all', hash: '#/', label: 'All' },
  { filter: 'active', hash: '#/active', label: 'Active' },
  { filter: 'completed', hash: '#/completed', label: 'Completed' },
]

/** Keeps the filter in step with the address. */
export function useRoutes() {
  const { set } = useTide()
  useEffect(() => {
    const follow = () =>
      set('filter', ROUTES.find(({ hash }) => hash === location.hash)?.filter ?? 'all')
    follow()
    addEventListener('hashchange', follow)
    return () => removeEventListener('hashchange', follow)
  }, [set])
}
