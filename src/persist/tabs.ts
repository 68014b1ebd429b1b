/** The line to the other tabs that use a key. A message is the text of an item. */
export interface Channel {
  post(text: string): void
  close(): void
}

export function openChannel(key: string, receive: (text: unknown) => void): Channel | undefined {
  let channel: BroadcastChannel & { unref?(): void }
  try {
    channel = new BroadcastChannel(`tide-machine:${key}`)
  } catch {
    // It is missing or forbidden. Tabs still merge, whenever one saves or is shown.
    return undefined
  }
  channel.onmessage = ({ data }) => receive(data)
  // Node would wait for the channel before it exits.
  channel.unref?.()
  let isOpen = true
  return {
    post: (text) => void (isOpen && channel.postMessage(text)),
    close() {
      isOpen = false
      channel.close()
    },
  }
}

export type PageEvent = 'hidden' | 'leaving' | 'shown'

export interface PageWatch {
  /** While there is something to save, the watch also takes the earlier warning of `beforeunload`. */
  setAlert(isAlert: boolean): void
  stop(): void
}

/** A hidden page may be ended without further notice. */
export function watchPage(tell: (event: PageEvent) => void): PageWatch {
  if (typeof document === 'undefined' || typeof window === 'undefined') {
    return { setAlert() {}, stop() {} }
  }
  const view = window
  const onHidden = (): void => tell('hidden')
  const onVisibility = (): void => tell(document.visibilityState === 'hidden' ? 'hidden' : 'shown')
  const listeners = [
    [document, 'visibilitychange', onVisibility],
    [document, 'freeze', onHidden],
    [view, 'pagehide', () => tell('leaving')],
    [view, 'pageshow', () => tell('shown')],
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
