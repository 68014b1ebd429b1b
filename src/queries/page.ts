export const isVisible = (): boolean => globalThis.document?.visibilityState !== 'hidden'

/** Listens to those events of the page, where there is one. Returns the function that ends it. */
export function listenToPage(types: string[], listener: (event: Event) => void): () => void {
  function each(method: 'addEventListener' | 'removeEventListener'): void {
    for (const type of types) {
      const target =
        type === 'visibilitychange' ? globalThis.document : (globalThis.window ?? globalThis)
      // Before the app's own listeners. But every element's focus would be captured too.
      target?.[method]?.(type, listener, { capture: type !== 'focus' })
    }
  }
  each('addEventListener')
  return () => each('removeEventListener')
}
