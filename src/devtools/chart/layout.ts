import type { ELK, ElkExtendedEdge, ElkNode, ElkPoint } from 'elkjs/lib/elk-api'
import type { AnyStateNode } from 'xstate'
import { clip } from '../values/summary'
import { arrowsFrom, notesOf } from './describe'
import type { Arrow, Caption } from './describe'
import { backArrows } from './order'

export interface Box {
  x: number
  y: number
  width: number
  height: number
}

export interface PlacedState extends Box {
  state: AnyStateNode
  title: string
  notes: Caption[]
}

export interface PlacedArrow {
  points: ElkPoint[]
  /** Missing for the arrow that marks an initial state. */
  label?: Arrow & Box
}

/** A chart ready to draw. A parent comes before its children, so the root is first. */
export interface Layout {
  states: PlacedState[]
  arrows: PlacedArrow[]
}

// The chart is set in a monospaced font, so that text can be measured without a DOM.
export const TITLE = { size: 13, height: 30 }
export const CAPTION = { size: 11, height: 14 }
export const INSET = 10

export function textWidth(text: string, size: number): number {
  // East Asian scripts and emoji take two cells.
  const cells = [...text].reduce((sum, char) => sum + (char >= '\u2e80' ? 2 : 1), 0)
  return Math.ceil(cells * size * 0.61)
}

const widest = (captions: Caption[]): number =>
  Math.max(0, ...captions.map(({ text }) => textWidth(text, CAPTION.size)))

// ELK reads these from each parent, not only from the root.
const SPACING = {
  'elk.spacing.nodeNode': '18',
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '10',
  'elk.spacing.edgeLabel': '2',
  'elk.spacing.nodeSelfLoop': '14',
  'elk.layered.spacing.nodeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
}

const OPTIONS = {
  ...SPACING,
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
  'elk.json.shapeCoords': 'ROOT',
  'elk.json.edgeCoords': 'ROOT',
}

const boxOf = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box => ({
  x,
  y,
  width,
  height,
})

// Not the state's `id`, which the app chooses and may repeat.
const idOf = (state: AnyStateNode): string => JSON.stringify(state.path)

const startOf = (parent: AnyStateNode): string => `start ${idOf(parent)}`

function withDescendants(state: AnyStateNode): AnyStateNode[] {
  return [state, ...Object.values(state.states).flatMap(withDescendants)]
}

function textOf(state: AnyStateNode): Pick<PlacedState, 'title' | 'notes'> {
  return { title: clip(state.key, 40), notes: notesOf(state) }
}

function toNode(state: AnyStateNode): ElkNode {
  const id = idOf(state)
  const { title, notes } = textOf(state)
  const width = Math.max(textWidth(title, TITLE.size), widest(notes), 24) + 2 * INSET
  const height = TITLE.height + (notes.length ? notes.length * CAPTION.height + 5 : 0)
  const children = Object.values(state.states).map(toNode)
  if (!children.length) return { id, width, height }

  if (state.type === 'compound') children.unshift({ id: startOf(state), width: 8, height: 8 })
  const layoutOptions = {
    ...SPACING,
    'elk.alignment': 'LEFT',
    'elk.padding': `[top=${height + 2},left=12,bottom=12,right=12]`,
    'elk.nodeSize.constraints': 'MINIMUM_SIZE',
    'elk.nodeSize.minimum': `(${width},${height})`,
  }
  return { id, children, layoutOptions }
}

function toEdge({ source, target, captions }: Arrow, id: string, isBack: boolean): ElkExtendedEdge {
  const [from, to] = isBack ? [target, source] : [source, target]
  const label = {
    // ELK skips a label without text.
    text: id,
    width: widest(captions) + 8,
    height: captions.length * CAPTION.height + 4,
    layoutOptions: { 'elk.edgeLabels.inline': 'true' },
  }
  return { id, sources: [idOf(from)], targets: [idOf(to)], labels: [label] }
}

function toInitialEdges(state: AnyStateNode): ElkExtendedEdge[] {
  if (state.type !== 'compound' || !state.initial.target.length) return []
  const [from, to] = [startOf(state), idOf(state.initial.target[0]!)]
  return [{ id: `from ${from}`, sources: [from], targets: [to] }]
}

function boxesIn({ id, children = [], ...box }: ElkNode): [string, Box][] {
  return [[id, boxOf(box)], ...children.flatMap(boxesIn)]
}

/** Lays the states out from left to right. */
export async function layOut(elk: ELK, root: AnyStateNode): Promise<Layout> {
  const states = withDescendants(root)
  const arrows = states.flatMap(arrowsFrom)
  const back = backArrows(states, arrows)
  const graph: ElkNode = await elk.layout({
    id: 'chart',
    layoutOptions: OPTIONS,
    // The machine is a child of the graph, because arrows start at it and end at it.
    children: [toNode(root)],
    edges: [
      ...arrows.map((arrow, index) => toEdge(arrow, `${index}`, back.has(arrow))),
      ...states.flatMap(toInitialEdges),
    ],
  })

  const boxes = new Map(boxesIn(graph))
  return {
    states: states.map((state) => ({ state, ...textOf(state), ...boxes.get(idOf(state))! })),
    arrows: (graph.edges ?? []).map(({ id, sections = [], labels: [label] = [] }) => {
      const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
        startPoint,
        ...bendPoints,
        endPoint,
      ])
      const arrow = arrows[+id]
      if (!arrow || !label) return { points }
      return {
        points: back.has(arrow) ? points.reverse() : points,
        label: { ...arrow, ...boxOf(label) },
      }
    }),
  }
}
