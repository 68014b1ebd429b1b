import type { KeyboardEvent, PointerEvent, ReactElement } from 'react'

const MIN_HEIGHT = 200
const STEP = 40

/** The top edge of the panel, moved by dragging or by the arrow keys. */
export function Resizer(props: {
  height: number
  onResize: (height: number) => void
}): ReactElement {
  const { height, onResize } = props
  const resize = (to: number): void =>
    onResize(Math.round(Math.max(MIN_HEIGHT, Math.min(to, innerHeight))))

  function onKeyDown(event: KeyboardEvent): void {
    const to = { ArrowUp: height + STEP, ArrowDown: height - STEP, Home: 0, End: innerHeight }[
      event.key
    ]
    if (to === undefined) return
    event.preventDefault()
    resize(to)
  }

  function onPointerMove({ currentTarget, pointerId, clientY }: PointerEvent): void {
    if (currentTarget.hasPointerCapture(pointerId)) resize(innerHeight - clientY)
  }

  return (
    <div
      className="resizer"
      role="separator"
      aria-label="Height of the panel"
      aria-valuenow={height}
      aria-valuemin={MIN_HEIGHT}
      aria-valuemax={innerHeight}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
    />
  )
}
