import { useEffect } from 'react'
import type { RefObject } from 'react'

/**
 * When the focused element is removed, as the chart of a call is when that ends, moves the focus to
 * the nearest part around it that has `tabindex="-1"`. It would drop out of the panel otherwise, and
 * the panel's keys would stop working.
 */
export function useKeptFocus(ref: RefObject<HTMLElement | null>, isShown: boolean): void {
  useEffect(() => {
    const panel = ref.current
    if (!isShown || !panel) return
    /** The focused element, then its ancestors: a removed element no longer knows those. */
    let path: HTMLElement[] = []

    function onFocusIn(event: FocusEvent): void {
      path = event.composedPath().filter((target) => target instanceof HTMLElement)
    }
    // Some browsers also say this of an element that they are about to remove.
    function onFocusOut(): void {
      queueMicrotask(() => {
        const [element] = path
        if (element?.isConnected && !element.matches(':focus')) path = []
      })
    }
    const observer = new MutationObserver(() => {
      if (path[0]?.isConnected !== false) return
      const around = path.find((part) => part.isConnected && part.matches('[tabindex="-1"]'))
      path = []
      if (!document.activeElement || document.activeElement === document.body) around?.focus()
    })

    observer.observe(panel, { childList: true, subtree: true })
    panel.addEventListener('focusin', onFocusIn)
    panel.addEventListener('focusout', onFocusOut)
    return () => {
      observer.disconnect()
      panel.removeEventListener('focusin', onFocusIn)
      panel.removeEventListener('focusout', onFocusOut)
    }
  }, [ref, isShown])
}
