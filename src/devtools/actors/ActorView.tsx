import type { ReactElement } from 'react'
import { isMachine } from '../../engine/logic'
import { handlerNames, isKeyed, loaderMachine, startLoading } from '../../seam'
import type { Seam } from '../../seam'
import { Chart } from '../chart/Chart'
import { formatCount } from '../values/summary'
import { Value, ValueTree } from '../values/ValueTree'
import { Section } from '../widgets/Section'
import { activePaths, machineSnapshotOf } from './actorTree'
import type { ActorNode } from './actorTree'
import { takeCensus } from './census'
import type { Census } from './census'

const TONES = { idle: 'plain', pending: 'busy', success: 'good', error: 'bad' }

interface Props {
  node: ActorNode
  seam: Seam
}

/** The actions of a module of handlers, which has no chart of its own. */
function Actions(props: { name: string; handlers: object; seam: Seam }): ReactElement {
  const { name, handlers, seam } = props
  return (
    <ul className="facts" aria-label="Actions">
      {handlerNames(handlers).map((action) => {
        const { status, pending, error } = seam.statuses.read(`${name}.${action}`)
        return (
          <li key={action}>
            <code>{action}</code>{' '}
            <span className={`badge ${TONES[status]}`}>
              {pending ? `${pending} ${status}` : status}
            </span>{' '}
            {status === 'error' && <Value value={error} />}
          </li>
        )
      })}
    </ul>
  )
}

function Body({ node, seam, census }: Props & { census: Census | undefined }): ReactElement {
  const { name, status, actor, module, call, isApps } = node
  const snapshot = machineSnapshotOf(actor)
  if (census && isMachine(module?.content)) {
    // A crashed instance is counted in no state, so none is lit for it.
    const value = snapshot?.status === 'error' ? undefined : snapshot?.value
    return (
      <Chart name={module.name} machine={module.content} value={value} counts={census.counts} />
    )
  }
  if (snapshot) return <Chart name={name} machine={snapshot.machine} value={snapshot.value} />
  // The statuses of a module that is not loaded are the states of the loader's chart.
  if (module && !module.content) return <Chart name={name} machine={loaderMachine} value={status} />
  // A machine that crashed as it started may have no snapshot of its own.
  if (isMachine(module?.content)) return <Chart name={name} machine={module.content} value={{}} />
  if (module?.content) {
    return (
      <div className="scroll">
        <Section title="Actions">
          <Actions name={name} handlers={module.content} seam={seam} />
        </Section>
      </div>
    )
  }
  if (actor && isApps) {
    return (
      <div className="scroll">
        <Section title="Snapshot">
          <ValueTree label="Snapshot" value={actor.getSnapshot()} />
        </Section>
      </div>
    )
  }
  return (
    <p className="notice">
      {call ? 'A call without a policy has no statechart.' : 'There is no statechart to show.'}
    </p>
  )
}

/** The chosen actor: its statechart if it has one. */
export function ActorView({ node, seam }: Props): ReactElement {
  const { name, status, actor, module } = node
  const error: unknown = module?.failure ?? actor?.getSnapshot().error
  const active = activePaths(machineSnapshotOf(actor)?.value).join(', ')
  const census =
    module && isKeyed(module) && isMachine(module.content)
      ? takeCensus(module, module.content)
      : undefined

  return (
    <>
      <div className="toolbar">
        <h2>{name}</h2>
        {active && (
          <span className="value object" role="status" aria-label="Active states" title={active}>
            {active}
          </span>
        )}
        {!!census?.crashed && (
          <span className="badge bad">{formatCount(census.crashed)} crashed</span>
        )}
        {module && !module.content && (
          <button
            type="button"
            className="button"
            aria-disabled={status === 'loading'}
            onClick={() => startLoading(seam, module)}
          >
            Load the module
          </button>
        )}
      </div>
      {error !== undefined && (
        <p className="failure" role="alert">
          <Value value={error} />
        </p>
      )}
      <Body node={node} seam={seam} census={census} />
    </>
  )
}
