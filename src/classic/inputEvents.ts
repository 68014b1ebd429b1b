// When a controlled input's event ends, React puts back the value that it last rendered, which moves
// the caret. So a write made in that event cannot wait for a timer.

const EDITS = [
  'input',
  'change',
  'beforeinput',
  'compositionstart',
  'compositionupdate',
  'compositionend',
]

/**
 * The last such event to pass the window. `window.event` alone will not do: it is empty for a
 * listener in a shadow root, and React 18's development build can leave it stale in a test.
 */
let passing: Event | undefined
let followers = 0
/** The listener that has returned. Its event still looks live while its microtasks run. */
let over: { event: Event; place: EventTarget | null; phase: number } | undefined

function notePassing(event: Event): void {
  if (!passing?.eventPhase) passing = event
}

function listen(method: 'addEventListener' | 'removeEventListener'): void {
  // React Native has a `window` without events.
  for (const type of [...EDITS, 'click']) globalThis.window?.[method]?.(type, notePassing, true)
  passing = over = undefined
}

/** Follows the window's events until the returned function is called. */
export function followInputs(): () => void {
  if (!followers++) listen('addEventListener')
  return () => {
    if (!--followers) listen('removeEventListener')
  }
}

function isLiveEdit(event: Event | undefined): boolean {
  if (!event?.eventPhase) return false
  // React takes the `onChange` of these from their click.
  const isToggle = /^(checkbox|radio)$/.test((event.target as HTMLInputElement | null)?.type ?? '')
  return EDITS.includes(event.type) || (event.type === 'click' && isToggle)
}

/** Whether the code now running was called by the event of an input that is being changed. */
export function isInInputEvent(): boolean {
  const event = [globalThis.window?.event, passing].find(isLiveEdit)
  if (!event) return false
  const { currentTarget: place, eventPhase: phase } = event
  if (over?.event === event && over.place === place && over.phase === phase) return false
  void Promise.resolve().then(() => (over = { event, place, phase }))
  return true
}
