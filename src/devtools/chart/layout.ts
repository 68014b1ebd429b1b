import type { ELK, ElkExtendedEdge, ElkNode, ElkPoint } from 'elkjs/lib/elk-api'
import type { AnyStateNode } from 'xstate'
import { clip } from '../values/summary'
import { arrowsFrom, notesOf } from './describe'
import type { Caption } from './describe'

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
  /** Missing for the arrow that marks an initial state. */
  ends?: { source: AnyStateNode; target: AnyStateNode }
  points: ElkPoint[]
  label?: Box & { captions: Caption[] }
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

function textWidth(text: string, size: number): number {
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
  'elk.layered.spacing.nodeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
  'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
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

/** Lays the states out from left to right. */
export async function layOut(elk: ELK, root: AnyStateNode): Promise<Layout> {
  const states = new Map<string, Omit<PlacedState, keyof Box>>()
  const edges: ElkExtendedEdge[] = []
  const meanings: { ends?: PlacedArrow['ends']; captions: Caption[] }[] = []
  // Not by `id`, which the app chooses and may repeat.
  const idOf = (state: AnyStateNode): string => JSON.stringify(state.path)

  function connect(from: string, to: AnyStateNode, meaning: (typeof meanings)[number]): void {
    const { captions } = meaning
    const size = { width: widest(captions) + 8, height: captions.length * CAPTION.height + 4 }
    // ELK skips a label without text.
    const label = { ...size, text: '-', layoutOptions: { 'elk.edgeLabels.inline': 'true' } }
    const labels = captions.length ? [label] : []
    edges.push({
      id: `${meanings.push(meaning) - 1}`,
      sources: [from],
      targets: [idOf(to)],
      labels,
    })
  }

  function toNode(state: AnyStateNode): ElkNode {
    const id = idOf(state)
    const title = clip(state.key, 40)
    const notes = notesOf(state)
    states.set(id, { state, title, notes })
    const width = Math.max(textWidth(title, TITLE.size), widest(notes), 24) + 2 * INSET
    const height = TITLE.height + (notes.length ? notes.length * CAPTION.height + 5 : 0)

    const children: ElkNode[] = []
    const [initial] = state.type === 'compound' ? state.initial.target : []
    if (initial) {
      children.push({ id: `start ${id}`, width: 8, height: 8 })
      connect(`start ${id}`, initial, { captions: [] })
    }
    children.push(...Object.values(state.states).map(toNode))
    for (const { captions, ...ends } of arrowsFrom(state)) {
      connect(id, ends.target, { ends, captions })
    }
    if (!children.length) return { id, width, height }
    const layoutOptions = {
      ...SPACING,
      'elk.padding': `[top=${height + 4},left=12,bottom=12,right=12]`,
      'elk.nodeSize.constraints': 'MINIMUM_SIZE',
      'elk.nodeSize.minimum': `(${width},${height})`,
    }
    return { id, children, layoutOptions }
  }

  // The machine is a child of the graph, because arrows start at it and end at it.
  const children = [toNode(root)]
  const graph = await elk.layout({ id: 'chart', layoutOptions: OPTIONS, children, edges })

  function place(node: ElkNode): PlacedState[] {
    const own = states.get(node.id)
    const below = node.children?.flatMap(place) ?? []
    return own ? [{ ...own, ...boxOf(node) }, ...below] : below
  }

  const arrows = (graph.edges ?? []).map(({ id, sections = [], labels = [] }: ElkExtendedEdge) => {
    const { ends, captions } = meanings[+id]!
    const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
      startPoint,
      ...bendPoints,
      endPoint,
    ])
    return { ends, points, label: labels[0] && { ...boxOf(labels[0]), captions } }
  })
  return { states: place(graph), arrows }
}
