import { ROUTES } from './routes'
import { activeCount, totalCount } from './state'
import { useTide, useValue } from './tide'

export function Footer() {
  const { fire } = useTide()
  const active = useValue(activeCount)
  const total = useValue(totalCount)
  const current = useValue('filter')
  return (
    <footer className="summary">
      <span role="status">
        <strong>{active}</strong> {active === 1 ? 'item' : 'items'} left
      </span>
      <nav aria-label="Filter">
        {ROUTES.map(({ filter, hash, label }) => (
          // Storybook's frame would otherwise open links in its parent.
          <a key={filter} href={hash} target="_self" aria-current={filter === current}>
            {label}
          </a>
        ))}
      </nav>
      {active < total && (
        <button onClick={() => fire('todo.clearCompleted')}>Clear completed</button>
      )}
    </footer>
  )
}
