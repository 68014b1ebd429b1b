import type { ReactNode } from 'react'
import type { Tide } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import type { Backend, BackendState, Failures, Latency } from './backend'

const { TideProvider, useTide, useValue } = createHooks<Tide<BackendState>>()

const LATENCIES: [Latency, string][] = [
  [0, 'None'],
  [300, '0.3 s'],
  [1000, '1 s'],
  [3000, '3 s'],
  ['random', 'Random'],
  ['manual', 'By hand'],
]

const FAILURES: [Failures, string][] = [
  ['never', 'Never'],
  ['next', 'Next one'],
  ['half', 'Half'],
  ['always', 'Always'],
]

interface ChoiceProps<Value> {
  label: string
  options: [Value, string][]
  value: Value
  onChange: (value: Value) => void
}

function Choice<Value extends string | number>(props: ChoiceProps<Value>) {
  const { label, options, value, onChange } = props
  return (
    <select
      className="input"
      aria-label={label}
      value={value}
      onChange={(event) => onChange(options[event.target.selectedIndex]![0])}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  )
}

function Settings() {
  const { set } = useTide()
  const routes = useValue('routes')
  const ignoresAborts = useValue('ignoresAborts')
  return (
    <>
      <table>
        <thead>
          <tr>
            <th>Route</th>
            <th>Latency</th>
            <th>Fails</th>
          </tr>
        </thead>
        <tbody>
          {Object.entries(routes).map(([route, { latency, failures }]) => (
            <tr key={route}>
              <th scope="row">
                <code>/{route}</code>
              </th>
              <td>
                <Choice
                  label={`Latency of /${route}`}
                  options={LATENCIES}
                  value={latency}
                  onChange={set(['routes', route, 'latency'])}
                />
              </td>
              <td>
                <Choice
                  label={`Failures of /${route}`}
                  options={FAILURES}
                  value={failures}
                  onChange={set(['routes', route, 'failures'])}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <label className="row">
        <input
          type="checkbox"
          checked={ignoresAborts}
          onChange={(event) => set('ignoresAborts', event.target.checked)}
        />
        Answer aborted requests too
      </label>
    </>
  )
}

function Log() {
  const log = useValue('log')
  if (log.isEmpty()) return <p className="muted">No requests yet.</p>
  return (
    <ol className="requests" aria-label="Requests">
      {[...log].reverse().map(([id, { route, detail, status, end }]) => (
        <li key={id} data-route={route} data-status={status}>
          <code>/{route}</code>
          <span className="detail muted">{detail}</span>
          {end ? (
            <>
              <button className="button" onClick={() => end(true)}>
                Answer
              </button>
              <button className="button" onClick={() => end(false)}>
                Fail
              </button>
            </>
          ) : (
            <span className="status">{status}</span>
          )}
        </li>
      ))}
    </ol>
  )
}

interface Props {
  backend: Backend<never>
  title?: string
  /** The story's own controls for its server. */
  children?: ReactNode
}

/** Lets the viewer set each route's latency and failures, and shows the requests, newest first. */
export function BackendPanel({ backend, title = 'Fake backend', children }: Props) {
  return (
    <TideProvider tide={backend.tide}>
      <aside className="backend card stack" aria-label={title}>
        <h2>{title}</h2>
        <Settings />
        {children}
        <h2>Requests</h2>
        <Log />
      </aside>
    </TideProvider>
  )
}
