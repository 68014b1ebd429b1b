import type { Seam } from '../seam'
import { isInInputEvent } from './inputEvents'

/** One state as components are given it. */
export interface Frame {
  readonly tree: unknown
}

/**
 * What a tide's mounted components show. It trails the state until the tide emits, so that a burst
 * of writes renders once, and no state between two of them is rendered.
 */
export interface Screen {
  /** A new object at each `show`. */
  readonly frame: Frame
  /** The state now, which the next frame will hold. */
  look(): unknown
  /** Says that a component's values may have changed. `refresh` runs at the next `show`. */
  ask(refresh: () => void): void
  show(): void
}

interface Source {
  getState(): unknown
}

const screens = new WeakMap<Source, Screen>()

/** `act` must find the screen up to date when it returns, and it runs no timers. */
function isUnderAct(): boolean {
  return !!(globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT
}

/** `showLater` starts the tide's timer. */
export function createScreen(tide: Source, seam: Seam, showLater: () => void): Screen {
  const { state } = seam
  const due = new Set<() => void>()
  let shown: unknown = state.reader.get()

  const screen = {
    frame: { tree: shown },
    look: () => (state.past ? state.past.tree : tide.getState()),
    ask(refresh: () => void): void {
      due.add(refresh)
      // Inside a batch, the components hear of a write after its emit.
      const isShown = Object.is(shown, state.reader.get())
      if (isShown || isUnderAct() || isInInputEvent()) screen.show()
      else showLater()
    },
    show(): void {
      shown = state.reader.get()
      screen.frame = { tree: screen.look() }
      for (const refresh of due) {
        due.delete(refresh)
        try {
          refresh()
        } catch (error) {
          seam.report(error)
        }
      }
    },
  }
  // A component on hooks renders at once. Its classic parent must not trail it, or a deleted row
  // would render without its value.
  state.notifier.onRender = screen.show
  screens.set(tide, screen)
  return screen
}

export function screenOf(tide: Source): Screen {
  return screens.get(tide)!
}
