import { useEffect, useSyncExternalStore } from 'react'
import { useTide, useValue } from '../store/hooks'

function onConnectionChange(listener: () => void) {
  const controller = new AbortController()
  for (const type of ['online', 'offline']) addEventListener(type, listener, controller)
  return () => controller.abort()
}

export function Notices() {
  const { set } = useTide()
  const isOnline = useSyncExternalStore(onConnectionChange, () => navigator.onLine)
  const expired = useValue('expired')
  const notice = useValue('notice')

  useEffect(() => {
    if (!notice) return
    const timer = setTimeout(() => set('notice', ''), 5000)
    return () => clearTimeout(timer)
  }, [notice, set])

  return (
    <div className="notices" role="log" aria-label="Notices">
      {!isOnline && <p>You are offline. What you have opened is still here.</p>}
      {expired && <p>Your session has ended. Sign in again.</p>}
      {notice && <p>{notice}</p>}
    </div>
  )
}
