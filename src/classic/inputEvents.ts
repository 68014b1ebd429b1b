// When a controlled input's event ends, React puts back the value that it last rendered, which moves
// the caret. So a write made in that event cannot wait for a timer.

const EDITS = /^(input|change|beforeinput|composition\w+)$/

/** `window.event` is empty for a listener in a shadow root, but `input` passes the window first. */
let passing: Event | undefined
let listeners = 0
/** The listener that has returned, though `window.event` stays set while its microtasks run. */
let over: { event: Event; place: EventTarget | null; phase: number } | undefined

function notePassing(event: Event): void {
  passing = event
}

/** Makes the events of inputs in shadow roots known, until the returned function is called. */
export function followInputs(): () => void {
  // React Native has a `window` without events.
  if (!listeners++) globalThis.window?.addEventListener?.('input', notePassing, true)
  return () => {
    if (--listeners) return
    globalThis.window?.removeEventListener?.('input', notePassing, true)
    passing = over = undefined
  }
}

function isEdit({ type, target }: Event): boolean {
  // React takes the `onChange` of these from their click.
  const isToggle = /^(checkbox|radio)$/.test((target as HTMLInputElement | null)?.type ?? '')
  return EDITS.test(type) || (type === 'click' && isToggle)
}

/** Whether the code now running was called by the event of an input that is being changed. */
export function isInInputEvent(): boolean {
  const event = globalThis.window?.event ?? passing
  if (!event?.eventPhase || !isEdit(event)) return false
  const { currentTarget: place, eventPhase: phase } = event
  if (over?.event === event && over.place === place && over.phase === phase) return false
  void Promise.resolve().then(() => (over = { event, place, phase }))
  return true
}
