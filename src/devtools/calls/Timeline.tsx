import type { ReactElement } from 'react'
import type { Mask } from '../../inspect/mask'
import { Listbox } from '../widgets/Listbox'
import { createAxis } from './arrange'
import type { Axis, Line } from './arrange'
import type { Entry, Phase } from './recorder'
import { durationText, phaseText, remarkOf, statusOf, titleOf } from './wording'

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

function Cells(props: { line: Line; mask: Mask; axis: Axis; now: number }): ReactElement {
  const { line, mask, axis, now } = props
  const { entry, depth } = line
  const { text, tone } = statusOf(entry)
  const remark = remarkOf(entry)
  return (
    <>
      <span
        className={entry.call ? 'name' : 'name muted'}
        style={{ paddingLeft: Math.min(Math.max(depth - 1, 0), MAX_INDENT) * 14 }}
      >
        {depth > 0 && <span className="muted">↳ </span>}
        {titleOf(entry, mask)}
        {entry.call?.key !== undefined && <span className="muted"> {entry.call.key}</span>}
      </span>{' '}
      <span className="outcome">
        <span className={`badge ${tone}`}>{text}</span>
        {remark && <span className="muted"> {remark}</span>}
      </span>{' '}
      <span className="time">{entry.call && durationText((entry.end ?? now) - entry.start)}</span>
      <Bar entry={entry} axis={axis} now={now} />
    </>
  )
}

function Titles({ axis: { span, cuts } }: { axis: Axis }): ReactElement {
  return (
    <>
      <span>Call</span>
      <span>Outcome</span>
      <span className="time">Time</span>
      <span className="scale">{`${durationText(span)}${cuts.length ? ', pauses cut' : ''}`}</span>
    </>
  )
}

/** The calls as bars. The axis is scaled to the lines in view. */
export function Timeline({ lines, mask, selected, onSelect }: Props): ReactElement {
  const now = performance.now()
  const axisOf = (shown: Line[]): Axis =>
    createAxis(
      shown.map(({ entry }) => entry),
      now,
    )
  return (
    <Listbox
      label="Calls"
      items={lines}
      idOf={({ entry }) => `${entry.id}`}
      selected={selected && `${selected.id}`}
      onSelect={({ entry }) => onSelect(entry)}
      keepsToEnd
      titles={(shown) => <Titles axis={axisOf(shown)} />}
    >
      {(shown) => {
        const axis = axisOf(shown)
        return shown.map((line) => (
          <Cells key={line.entry.id} line={line} mask={mask} axis={axis} now={now} />
        ))
      }}
    </Listbox>
  )
}
