import type { ReactElement } from 'react'
import { loaderMachine } from '../../../machines/loader'
import { handlerNames } from '../../actions/handlerModule'
import { startLoading } from '../../actions/loading'
import { isMachine } from '../../actions/module'
import type { Runtime } from '../../actions/runtime'
import { Chart } from '../chart/Chart'
import { Value, ValueTree } from '../values/ValueTree'
import { Section } from '../widgets/Section'
import { activePaths, machineSnapshotOf } from './actorTree'
import type { ActorNode } from './actorTree'

const TONES = { idle: 'plain', pending: 'busy', success: 'good', error: 'bad' }

interface Props {
  node: ActorNode
  runtime: Runtime
}

/** The actions of a module of handlers, which has no chart of its own. */
function Actions(props: { name: string; handlers: object; runtime: Runtime }): ReactElement {
  const { name, handlers, runtime } = props
  return (
    <ul className="facts" aria-label="Actions">
      {handlerNames(handlers).map((action) => {
        const { status, pending, error } = runtime.statuses.read(`${name}.${action}`)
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

function Body({ node, runtime }: Props): ReactElement {
  const { name, status, actor, module, call, isApps } = node
  const snapshot = machineSnapshotOf(actor)
  if (snapshot) return <Chart name={name} machine={snapshot.machine} value={snapshot.value} />
  // The statuses of a module that is not loaded are the states of the loader's chart.
  if (module?.fetch) return <Chart name={name} machine={loaderMachine} value={status} />
  // A machine that crashed as it started may have no snapshot of its own.
  if (isMachine(module?.content)) return <Chart name={name} machine={module.content} value={{}} />
  if (module?.content) {
    return (
      <div className="scroll">
        <Section title="Actions">
          <Actions name={name} handlers={module.content} runtime={runtime} />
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
export function ActorView({ node, runtime }: Props): ReactElement {
  const { name, status, actor, module } = node
  const error: unknown = module?.failure ?? actor?.getSnapshot().error
  const active = activePaths(machineSnapshotOf(actor)?.value).join(', ')

  return (
    <>
      <div className="toolbar">
        <h2>{name}</h2>
        {active && (
          <span className="value object" role="status" aria-label="Active states" title={active}>
            {active}
          </span>
        )}
        {module?.fetch && (
          <button
            type="button"
            className="button"
            aria-disabled={status === 'loading'}
            onClick={() => startLoading(runtime, module)}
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
      <Body node={node} runtime={runtime} />
    </>
  )
}
