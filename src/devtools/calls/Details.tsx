import type { ReactElement } from 'react'
import type { Mask } from '../../inspect/mask'
import { Value, ValueTree } from '../values/ValueTree'
import { Section } from '../widgets/Section'
import { Changes } from './Changes'
import { HeldBack } from './HeldBack'
import type { Entry, Mention } from './recorder'
import type { Travel } from './travel'
import { durationText, phaseText, statusOf, titleOf } from './wording'

const OUTCOMES = { success: 'Result', error: 'Error', cancelled: 'Cancellation' }
const MAX_LINKS = 20

interface Props {
  entry: Entry
  entries: Entry[]
  mask: Mask
  travel: Travel
  onSelect: (entry: Entry) => void
}

function Phases({ entry: { phases, end = performance.now() } }: { entry: Entry }): ReactElement {
  return (
    <ol className="facts" aria-label="Phases">
      {phases.map((phase, index) => (
        <li key={index}>
          <span>{phaseText(phase)} </span>
          <span className="time">
            {durationText((phases[index + 1]?.start ?? end) - phase.start)}{' '}
          </span>
          {phase.failure && <Value value={phase.failure.error} />}
        </li>
      ))}
    </ol>
  )
}

/** All that is known of one entry of the timeline. */
export function Details({ entry, entries, mask, travel, onSelect }: Props): ReactElement {
  const { call, outcome, firedBy, phases } = entry
  const { text, tone } = statusOf(entry)
  const fired = entries.filter((other) => other.call && other.firedBy?.id === entry.id)

  function link(target: Entry): ReactElement {
    return (
      <button key={target.id} type="button" className="link" onClick={() => onSelect(target)}>
        {titleOf(target, mask)}
      </button>
    )
  }

  function mention({ id, name }: Mention): ReactElement {
    const target = entries.find((other) => other.id === id)
    return target ? link(target) : <code>{name}</code>
  }

  return (
    <>
      <div className="toolbar">
        <h2>{titleOf(entry, mask)}</h2>
        <span className={`badge ${tone}`}>{text}</span>
        {call?.isService && <span className="badge">service</span>}
        {call?.isQuery && <span className="badge">query</span>}
      </div>
      <div className="scroll">
        {entry.heldBack && (
          <div className="remark waiting">
            Its answer was held back <HeldBack places={entry.heldBack} mask={mask} show={mention} />
          </div>
        )}
        {entry.after && (
          <div className="actions">
            <span className="muted">Go back to</span>
            {(['before', 'after'] as const).map((side) => (
              <button
                key={side}
                type="button"
                className="button"
                aria-pressed={travel.stop?.entry === entry && travel.stop.side === side}
                onClick={() => travel.goTo(entry, side)}
              >
                the state {side}
              </button>
            ))}
          </div>
        )}
        {firedBy && (
          <div className="actions">
            <span className="muted">{call ? 'Fired by' : 'Written after the end of'} </span>
            {mention(firedBy)}
          </div>
        )}
        {fired.length > 0 && (
          <div className="actions">
            <span className="muted">Fired </span>
            {fired.slice(0, MAX_LINKS).map(link)}
            {fired.length > MAX_LINKS && <span>and {fired.length - MAX_LINKS} more</span>}
          </div>
        )}
        {call && (
          <Section title="Data">
            <ValueTree label="Data" value={call.data} />
          </Section>
        )}
        {outcome && (
          <Section title={OUTCOMES[outcome.status]}>
            <ValueTree label={OUTCOMES[outcome.status]} value={outcome.value} />
          </Section>
        )}
        <Section title="Changes">
          <Changes entry={entry} mask={mask} />
        </Section>
        {phases.some(({ kind }) => kind !== 'running') && (
          <Section title="Phases">
            <Phases entry={entry} />
          </Section>
        )}
      </div>
    </>
  )
}
