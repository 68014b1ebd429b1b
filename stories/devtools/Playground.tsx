import { useTide, useValue } from './tide'

export function Playground() {
  const { fire, get } = useTide()
  const count = useValue('count')
  const buttons = {
    'Add one': () => fire('demo.add', 1),
    'Search twice': () => ['ti', 'tide'].map((text) => fire('demo.search', text)),
    'Like the last row': () => fire('demo.like', get('rows').size - 1),
    'Sync two files': () => fire('demo.sync'),
    'Switch the light': () => fire('light.next'),
    'Run the lazy report': () => fire('report.count'),
    'Make 5,000 calls': () => Array.from({ length: 5000 }, () => fire('demo.add', 1)),
  }
  return (
    <main className="page stack">
      <div>
        <h1>Devtools</h1>
        <span className="muted">Press a button, and follow it in the panel.</span>
      </div>
      <div className="card stack">
        <output aria-label="Count">Count: {count}</output>
        <div className="row">
          {Object.entries(buttons).map(([label, run]) => (
            <button key={label} className="button" onClick={run}>
              {label}
            </button>
          ))}
        </div>
      </div>
    </main>
  )
}
