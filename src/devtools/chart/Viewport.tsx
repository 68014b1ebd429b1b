import { useEffect, useRef, useState } from 'react'
import type { KeyboardEvent, PointerEvent, ReactElement, ReactNode } from 'react'
import { IconButton } from '../widgets/Icon'
import { useSize } from '../widgets/useSize'
import { fit, follow, pan, zoom } from './camera'
import type { Camera } from './camera'
import type { Box } from './layout'

interface Props {
  label: string
  bounds: Box
  /** Kept in view until the user moves the chart. */
  focus: Box
  children: ReactNode
}

const PAN_STEP = 60
const ZOOM_STEP = 1.25

/** Pans and zooms its SVG children, by pointer, wheel and keyboard. */
export function Viewport({ label, bounds, focus, children }: Props): ReactElement {
  const surface = useRef<HTMLDivElement>(null)
  const grip = useRef({ x: 0, y: 0 })
  const size = useSize(surface)
  const [own, setOwn] = useState<Camera>()
  const camera = own ?? follow(bounds, focus, size)

  const move = (change: (from: Camera) => Camera): void => setOwn((last) => change(last ?? camera))
  const zoomBy = (factor: number): void =>
    move((from) => zoom(from, factor, size.width / 2, size.height / 2))
  const panBy = (dx: number, dy: number): void => move((from) => pan(from, dx, dy))
  const showAll = (): void => setOwn(fit(bounds, size))
  const followActive = (): void => setOwn(undefined)

  // React's own wheel listener is passive, so it could not keep the page from scrolling.
  useEffect(() => {
    const element = surface.current!
    function onWheel(event: WheelEvent): void {
      event.preventDefault()
      const { left, top } = element.getBoundingClientRect()
      // A pinch on a trackpad comes as small steps with the control key.
      const steps = Math.max(-1, Math.min(event.deltaY / (event.ctrlKey ? 25 : 100), 1))
      move((from) => zoom(from, ZOOM_STEP ** -steps, event.clientX - left, event.clientY - top))
    }
    element.addEventListener('wheel', onWheel, { passive: false })
    return () => element.removeEventListener('wheel', onWheel)
  })

  function onKeyDown(event: KeyboardEvent): void {
    const command = {
      ArrowLeft: () => panBy(PAN_STEP, 0),
      ArrowRight: () => panBy(-PAN_STEP, 0),
      ArrowUp: () => panBy(0, PAN_STEP),
      ArrowDown: () => panBy(0, -PAN_STEP),
      '+': () => zoomBy(ZOOM_STEP),
      '=': () => zoomBy(ZOOM_STEP),
      '-': () => zoomBy(1 / ZOOM_STEP),
      '0': showAll,
      f: followActive,
    }[event.key]
    if (!command || event.ctrlKey || event.metaKey || event.altKey) return
    event.preventDefault()
    command()
  }

  function onPointerDown({
    currentTarget,
    pointerId,
    button,
    clientX,
    clientY,
  }: PointerEvent): void {
    if (button) return
    currentTarget.setPointerCapture(pointerId)
    grip.current = { x: clientX, y: clientY }
  }

  function onPointerMove(event: PointerEvent): void {
    const { currentTarget, pointerId, isPrimary, clientX, clientY } = event
    if (!isPrimary || !currentTarget.hasPointerCapture(pointerId)) return
    panBy(clientX - grip.current.x, clientY - grip.current.y)
    grip.current = { x: clientX, y: clientY }
  }

  return (
    <div className="viewport">
      <div
        ref={surface}
        className="surface"
        role="group"
        aria-label={label}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
      >
        <svg role="presentation">
          <g transform={`translate(${camera.x} ${camera.y}) scale(${camera.scale})`}>{children}</g>
        </svg>
      </div>
      <div className="zoom">
        <IconButton icon="minus" label="Zoom out (-)" onClick={() => zoomBy(1 / ZOOM_STEP)} />
        <span className="time">{Math.round(camera.scale * 100)}%</span>
        <IconButton icon="plus" label="Zoom in (+)" onClick={() => zoomBy(ZOOM_STEP)} />
        <IconButton icon="fit" label="Show the whole chart (0)" onClick={showAll} />
        <IconButton icon="target" label="Follow the active states (f)" onClick={followActive} />
      </div>
    </div>
  )
}
