import { memo } from 'react'
import type { ReactElement } from 'react'
import type { AnyStateNode, StateValue } from 'xstate'
import { counted } from '../calls/wording'
import { formatCount } from '../values/summary'
import type { Caption } from './describe'
import { CAPTION, INSET, textWidth, TITLE } from './layout'
import type { Layout, PlacedArrow, PlacedState } from './layout'

/** How many instances of a keyed flow are in each state. */
export type Counts = ReadonlyMap<AnyStateNode, number>

export function isActive({ path }: AnyStateNode, value: StateValue | undefined): boolean {
  let inner = value
  for (const key of path) {
    if (typeof inner === 'object') inner = Object.hasOwn(inner, key) ? inner[key] : undefined
    else inner = inner === key ? {} : undefined
  }
  return inner !== undefined
}

function Captions(props: { captions: Caption[]; x: number; y: number }): ReactElement[] {
  const { captions, x, y } = props
  return captions.map(({ kind, text }, index) => (
    <text
      key={index}
      className={kind}
      fontSize={CAPTION.size}
      x={x}
      y={y + (index + 0.5) * CAPTION.height}
    >
      {text}
    </text>
  ))
}

function State({ placed, isLit }: { placed: PlacedState; isLit: boolean }): ReactElement {
  const { state, title, notes, x, y, width, height } = placed
  const isParent = Object.keys(state.states).length > 0
  const isRegion = state.parent?.type === 'parallel'
  return (
    <g
      className={`state ${isParent ? 'parent' : 'leaf'} ${isRegion ? 'region' : ''} ${state.type}`}
      role="img"
      aria-label={state.path.join('.') || state.key}
      aria-roledescription={isRegion ? 'parallel region' : `${state.type} state`}
      aria-current={isLit}
      transform={`translate(${x} ${y})`}
    >
      {state.description && <title>{state.description}</title>}
      <rect width={width} height={height} rx={state.history ? 15 : 7} />
      {state.type === 'final' && (
        <rect className="ring" x={3} y={3} width={width - 6} height={height - 6} rx={4} />
      )}
      <text className="title" fontSize={TITLE.size} x={INSET} y={TITLE.height / 2}>
        {title}
      </text>
      <Captions captions={notes} x={INSET} y={TITLE.height - 3} />
    </g>
  )
}

/** The number of instances in a state, on its upper right corner. */
function Count({ placed, count }: { placed: PlacedState; count: number }): ReactElement {
  const text = formatCount(count)
  const width = Math.max(18, textWidth(text, CAPTION.size) + 10)
  return (
    <g
      className="count"
      role="img"
      aria-label={`${counted(count, 'instance')} in ${placed.state.path.join('.')}`}
      transform={`translate(${placed.x + placed.width + 5 - width} ${placed.y - 11})`}
    >
      <rect width={width} height={18} rx={9} />
      <text fontSize={CAPTION.size} x={width / 2} y={9}>
        {text}
      </text>
    </g>
  )
}

function Line({ arrow, isLit }: { arrow: PlacedArrow; isLit: boolean }): ReactElement | null {
  const { points, label } = arrow
  const [from, tip] = points.slice(-2)
  if (!from || !tip) return null
  const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI
  return (
    <g className={isLit ? 'arrow lit' : 'arrow'}>
      <polyline points={points.map(({ x, y }) => `${x},${y}`).join(' ')} />
      <path d="M0 0l-7 3.5v-7z" transform={`translate(${tip.x} ${tip.y}) rotate(${angle})`} />
      {!label && <circle cx={points[0]!.x - 4} cy={points[0]!.y} r={4} />}
    </g>
  )
}

function Label({ arrow, isLit }: { arrow: PlacedArrow; isLit: boolean }): ReactElement | null {
  if (!arrow.label) return null
  const { x, y, width, height, captions, source, target } = arrow.label
  const text = captions
    .map(({ kind, text }, index) => (!index ? text : kind === 'guard' ? ` ${text}` : `, ${text}`))
    .join('')
  return (
    <g
      className={isLit ? 'label lit' : 'label'}
      role="img"
      aria-roledescription="transition"
      aria-label={`${text}: from ${source.key} to ${target.key}`}
    >
      <rect x={x} y={y} width={width} height={height} rx={5} />
      <Captions captions={captions} x={x + width / 2} y={y + 2} />
    </g>
  )
}

/** The states and arrows. The active states are lit, and so are the arrows that leave them. */
export const Diagram = memo(function Diagram(props: {
  layout: Layout
  value: StateValue | undefined
  counts?: Counts
}) {
  const { layout, value, counts } = props
  const leavesActive = ({ label }: PlacedArrow): boolean => !!label && isActive(label.source, value)
  return (
    <>
      {layout.states.map((placed, index) => (
        <State key={index} placed={placed} isLit={isActive(placed.state, value)} />
      ))}
      {layout.arrows.map((arrow, index) => (
        <Line key={index} arrow={arrow} isLit={leavesActive(arrow)} />
      ))}
      {layout.arrows.map((arrow, index) => (
        <Label key={index} arrow={arrow} isLit={leavesActive(arrow)} />
      ))}
      {layout.states.map(
        (placed, index) =>
          counts?.has(placed.state) && (
            <Count key={index} placed={placed} count={counts.get(placed.state)!} />
          ),
      )}
    </>
  )
})
