import { useId, useLayoutEffect, useRef, useState } from 'react'
import type { KeyboardEvent, ReactElement, UIEvent } from 'react'
import type { Mask } from '../../inspect/mask'
import { moveCursor } from '../widgets/cursor'
import { useSize } from '../widgets/useSize'
import { createAxis } from './arrange'
import type { Axis, Line } from './arrange'
import type { Entry, Phase } from './recorder'
import { durationText, phaseText, statusOf, titleOf } from './wording'

const LINE_HEIGHT = 26
const MAX_INDENT = 6

interface Props {
  lines: Line[]
  mask: Mask
  selected: Entry | undefined
  onSelect: (entry: Entry) => void
}

const percent = (share: number): string => `${(share * 100).toFixed(2)}%`

function Bar({ entry, axis, now }: { entry: Entry; axis: Axis; now: number }): ReactElement {
  const { start, end = now, call } = entry
  const phases: Phase[] = entry.phases.length ? entry.phases : [{ kind: 'running', start }]
  const { tone } = statusOf(entry)
  return (
    <span className="track">
      {axis.cuts.map((cut, index) => (
        <span key={index} className="cut" style={{ left: percent(cut) }} />
      ))}
      {phases.map((phase, index) => {
        const until = phases[index + 1]?.start ?? end
        const left = axis.at(phase.start)
        const isWait = phase.kind !== 'running'
        return (
          <span
            key={index}
            className={`bar ${!call ? 'write' : isWait ? 'waiting' : phase.failure ? 'bad' : tone}`}
            title={call && `${phaseText(phase)}: ${durationText(until - phase.start)}`}
            style={{ left: percent(left), width: percent(axis.at(until) - left) }}
          />
        )
      })}
    </span>
  )
}

/** The calls as bars. Only the lines in view are rendered, and the axis is scaled to those. */
export function Timeline({ lines, mask, selected, onSelect }: Props): ReactElement {
  const prefix = useId()
  const list = useRef<HTMLDivElement>(null)
  const { height } = useSize(list)
  // `undefined` while the list keeps to its end.
  const [scrolled, setScrolled] = useState<number>()
  const room = height || 20 * LINE_HEIGHT
  const end = Math.max(0, lines.length * LINE_HEIGHT - room)
  const top = Math.min(scrolled ?? end, end)
  const first = Math.floor(top / LINE_HEIGHT)
  const shown = lines.slice(first, Math.ceil((top + room) / LINE_HEIGHT))
  const cursor = lines.findIndex(({ entry }) => entry === selected)
  const now = performance.now()
  const axis = createAxis(
    shown.map(({ entry }) => entry),
    now,
  )

  useLayoutEffect(() => {
    if (scrolled === undefined) list.current!.scrollTop = end
  }, [scrolled, end])

  function onScroll({ currentTarget: { scrollTop } }: UIEvent): void {
    setScrolled(scrollTop < end - 2 ? scrollTop : undefined)
  }

  function onKeyDown(event: KeyboardEvent): void {
    const from = cursor >= 0 ? cursor : event.key === 'ArrowUp' ? first + shown.length : first - 1
    const to = moveCursor(event.key, from, lines.length)
    if (to === undefined) return
    event.preventDefault()
    onSelect(lines[to]!.entry)
    const inView = Math.min(to * LINE_HEIGHT, Math.max(top, (to + 1) * LINE_HEIGHT - room))
    event.currentTarget.scrollTop = inView
    setScrolled(inView < end ? inView : undefined)
  }

  return (
    <>
      <div className="line columns" aria-hidden>
        <span>Call</span>
        <span>Outcome</span>
        <span className="time">Time</span>
        <span className="scale">
          {shown.length > 0 &&
            `${durationText(axis.span)}${axis.cuts.length ? ', pauses cut' : ''}`}
        </span>
      </div>
      <div
        ref={list}
        className="scroll timeline"
        role="listbox"
        aria-label="Calls"
        aria-activedescendant={selected && prefix + selected.id}
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: lines.length * LINE_HEIGHT, paddingTop: first * LINE_HEIGHT }}>
          {shown.map(({ entry, depth }, index) => {
            const { text, tone } = statusOf(entry)
            const attempts = entry.phases.findLast(({ attempt }) => attempt)?.attempt ?? 1
            return (
              <div
                key={entry.id}
                id={prefix + entry.id}
                className="line"
                role="option"
                aria-selected={entry === selected}
                aria-posinset={first + index + 1}
                aria-setsize={lines.length}
                style={{ height: LINE_HEIGHT }}
                // Not on click: in a busy store the line has moved on before the button comes up.
                onMouseDown={() => onSelect(entry)}
              >
                <span
                  className={entry.call ? 'name' : 'name muted'}
                  style={{ paddingLeft: Math.min(Math.max(depth - 1, 0), MAX_INDENT) * 14 }}
                >
                  {depth > 0 && <span className="muted">↳ </span>}
                  {titleOf(entry, mask)}
                  {entry.call?.key !== undefined && (
                    <span className="muted"> {entry.call.key}</span>
                  )}
                </span>{' '}
                <span className="outcome">
                  <span className={`badge ${tone}`}>{text}</span>
                  {attempts > 1 && <span className="muted"> {attempts} attempts</span>}
                </span>{' '}
                <span className="time">
                  {entry.call && durationText((entry.end ?? now) - entry.start)}
                </span>
                <Bar entry={entry} axis={axis} now={now} />
              </div>
            )
          })}
        </div>
      </div>
    </>
  )
}
