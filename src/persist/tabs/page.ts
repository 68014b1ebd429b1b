export type PageEvent = 'hide' | 'leave' | 'show' | 'look'

export interface PageWatch {
  /** While there is something to save, the watch also takes the earlier warning of `beforeunload`. */
  setAlert(isAlert: boolean): void
  stop(): void
}

/** A hidden page may be ended without further notice. */
export function watchPage(key: string, tell: (event: PageEvent) => void): PageWatch {
  if (typeof document === 'undefined' || typeof window === 'undefined') {
    return { setAlert() {}, stop() {} }
  }
  const view = window
  const onHidden = (): void => tell('hide')
  const onVisibility = (): void => tell(document.visibilityState === 'hidden' ? 'hide' : 'show')
  // A message can come before this tab's view of localStorage has caught up with it.
  const onStorage = (event: Event): void => {
    if (((event as StorageEvent).key ?? key).includes(key)) tell('look')
  }
  const listeners = [
    [document, 'visibilitychange', onVisibility],
    [document, 'freeze', onHidden],
    [view, 'pagehide', () => tell('leave')],
    [view, 'pageshow', () => tell('show')],
    [view, 'storage', onStorage],
  ] as const
  listeners.forEach(([target, type, listener]) => target.addEventListener(type, listener))

  // Not all the time: some browsers keep no page with such a listener for the Back button.
  function setAlert(isAlert: boolean): void {
    view[isAlert ? 'addEventListener' : 'removeEventListener']('beforeunload', onHidden)
  }
  return {
    setAlert,
    stop() {
      setAlert(false)
      listeners.forEach(([target, type, listener]) => target.removeEventListener(type, listener))
    },
  }
}
