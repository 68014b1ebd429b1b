import type { Size } from '../widgets/useSize'
import type { Box } from './layout'

/** Where the chart's origin is in the viewport, and how large the chart is drawn. */
export interface Camera {
  x: number
  y: number
  scale: number
}

const MARGIN = 12
const SCALES = { least: 0.1, readable: 0.9, natural: 1.1, most: 3 }

export function boundsOf(boxes: Box[]): Box {
  const x = Math.min(...boxes.map((box) => box.x))
  const y = Math.min(...boxes.map((box) => box.y))
  const right = Math.max(...boxes.map((box) => box.x + box.width))
  const bottom = Math.max(...boxes.map((box) => box.y + box.height))
  return { x, y, width: right - x, height: bottom - y }
}

function scaleToFit(box: Box, { width, height }: Size): number {
  const scale = Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height)
  return Math.max(SCALES.least, Math.min(scale, SCALES.natural))
}

/** Centres `focus` as far as that leaves no empty room beside the chart. */
function aim(chart: Box, focus: Box, size: Size, scale: number): Camera {
  function along(axis: 'x' | 'y', side: 'width' | 'height'): number {
    const centred = (box: Box): number => size[side] / 2 - (box[axis] + box[side] / 2) * scale
    const atStart = MARGIN - chart[axis] * scale
    const atEnd = size[side] - MARGIN - (chart[axis] + chart[side]) * scale
    return atEnd >= atStart ? centred(chart) : Math.max(atEnd, Math.min(centred(focus), atStart))
  }
  return { x: along('x', 'width'), y: along('y', 'height'), scale }
}

export function fit(chart: Box, size: Size): Camera {
  return aim(chart, chart, size, scaleToFit(chart, size))
}

/** The whole chart if it can be read at that size, else the part around `focus`. */
export function follow(chart: Box, focus: Box, size: Size): Camera {
  const readable = Math.min(SCALES.readable, scaleToFit(focus, size))
  return aim(chart, focus, size, Math.max(scaleToFit(chart, size), readable))
}

/** Zooms so that what is at that point of the viewport stays there. */
export function zoom(camera: Camera, factor: number, x: number, y: number): Camera {
  const scale = Math.max(SCALES.least, Math.min(camera.scale * factor, SCALES.most))
  const grown = scale / camera.scale
  return { x: x - (x - camera.x) * grown, y: y - (y - camera.y) * grown, scale }
}

export function pan(camera: Camera, dx: number, dy: number): Camera {
  return { ...camera, x: camera.x + dx, y: camera.y + dy }
}
