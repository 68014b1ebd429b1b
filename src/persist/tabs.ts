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

/** A hidden page may be ended without further notice. Returns the function that stops watching. */
export function watchPage(tell: (event: PageEvent) => void): () => void {
  if (typeof document === 'undefined' || typeof window === 'undefined') return () => {}
  const onVisibility = (): void => tell(document.visibilityState === 'hidden' ? 'hidden' : 'shown')
  const listeners = [
    [document, 'visibilitychange', onVisibility],
    [document, 'freeze', () => tell('hidden')],
    [window, 'pagehide', () => tell('leaving')],
    [window, 'pageshow', () => tell('shown')],
  ] as const
  listeners.forEach(([target, type, listener]) => target.addEventListener(type, listener))
  return () => {
    listeners.forEach(([target, type, listener]) => target.removeEventListener(type, listener))
  }
}
