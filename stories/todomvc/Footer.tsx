import { useSyncExternalStore } from 'react'
import type { UndoHistory } from 'tide-machine/history'
import { ROUTES } from './routes'
import { activeCount, totalCount } from './state'
import { useTide, useValue } from './tide'

const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘+' : 'Ctrl+'

export function Footer({ history }: { history: UndoHistory }) {
  const { fire } = useTide()
  const active = useValue(activeCount)
  const total = useValue(totalCount)
  const current = useValue('filter')
  const { canUndo, canRedo } = useSyncExternalStore(history.subscribe, history.getSnapshot)
  return (
    <footer>
      {total > 0 && (
        <div className="summary">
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
        </div>
      )}
      {(total > 0 || canUndo || canRedo) && (
        <div className="history">
          <button disabled={!canUndo} onClick={history.undo}>
            Undo <kbd aria-hidden>{MODIFIER}Z</kbd>
          </button>
          <button disabled={!canRedo} onClick={history.redo}>
            Redo <kbd aria-hidden>{MODIFIER}Shift+Z</kbd>
          </button>
        </div>
      )}
    </footer>
  )
}
